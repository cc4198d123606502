"""Recordings on disk: the one way in, and the project's own format out."""

from devices.files.options import ReadOptions
from devices.files.reading import read_recording
from devices.files.writing import write_recording

__all__ = ["ReadOptions", "read_recording", "write_recording"]
