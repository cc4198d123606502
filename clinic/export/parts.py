"""What an export can hold. It stands apart from the writers so that `--help` can name them without numpy."""

from enum import StrEnum


class Part(StrEnum):
    SUMMARIES = "summaries"
    DECISIONS = "decisions"
    RECORDING = "recording"
    EDF = "edf"
    SETUP = "setup"
