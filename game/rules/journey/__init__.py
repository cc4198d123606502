"""The journey: its stages, the stretches that they are laid from, and how each is driven and judged."""
