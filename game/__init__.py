"""The game: the rules of the road, the screens and the drawing."""

import os

# pygame greets standard output when it is imported, which would spoil `--json`.
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
