"""The choices that a user makes by name."""

from enum import StrEnum


class Adapt(StrEnum):
    """Where the decoder gets its lessons during play."""

    OFF = "off"
    SUPERVISED = "supervised"  # a goniometer, or a recording's labels
    UNSUPERVISED = "unsupervised"  # the signal alone
    ROAD = "road"  # the signal, and what the road calls for


class Preset(StrEnum):
    DEFAULT = "default"
    PAPER = "paper"
