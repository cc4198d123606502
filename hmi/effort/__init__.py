"""How hard a muscle is working, and how tired it is."""
