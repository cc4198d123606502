"""From samples to commands: filters, features, guards, voting and the thread that runs them."""
