"""Where samples come from: the simulator, recordings and hardware."""
