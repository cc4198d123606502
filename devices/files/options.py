"""What a user can say about a file that does not explain itself."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ReadOptions:
    """Each field is a flag of the command line, as typed. Columns go by name, or by number counted from 1."""

    rate_hz: float | None = None  # --rate
    emg: str | None = None  # --emg: "1-4,7" or "biceps,triceps"
    angles: str | None = None  # --angles: the flexion column, then the abduction column
    label: str | None = None  # --label: the column of cues
    label_names: str | None = None  # --label-names: "0=rest,1=flexion"
    time_unit: str | None = None  # --time-unit: "s", "ms", "us" or "ns"
