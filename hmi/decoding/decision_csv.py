"""Decisions as CSV."""

import csv
from collections.abc import Iterable
from pathlib import Path

from hmi.decision import Decision

DECISION_COLUMNS = ("time_s", "movement", "command", "rejected", "level", "excluded", "confidence", "speed", "halt")


def decision_row(decision: Decision, start_s: float = 0.0) -> list[str]:
    return [
        f"{start_s + decision.time_s:.4f}",
        decision.movement,
        decision.command,
        str(int(decision.rejected)),
        f"{decision.level:.3f}",
        " ".join(str(channel + 1) for channel in decision.excluded),
        f"{decision.confidence:.3f}",
        f"{decision.speed:.2f}",
        decision.halt or "",
    ]


def write_decisions(path: Path, decisions: Iterable[Decision], start_s: float = 0.0) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(DECISION_COLUMNS)
        writer.writerows(decision_row(decision, start_s) for decision in decisions)
