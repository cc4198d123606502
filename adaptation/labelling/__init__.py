"""Which stretches of play are fit to learn from, and which movement each one was."""
