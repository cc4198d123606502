"""Art, the theme and report templates."""

from pathlib import Path

FOLDER = Path(__file__).parent
