"""The last drive, alongside this one. It is ahead when it had earned more by now, so hurrying gains nothing on it."""

from bisect import bisect_right

from clinic.records.journey import Ghost

LINGER_S = 10.0  # after its last points


def ghost_lead(ghost: Ghost, seconds: float, earned: int) -> int | None:
    """In points. None when there is no ghost, or its drive had ended by now."""
    if not ghost or seconds > ghost[-1][0] + LINGER_S:
        return None
    passed = bisect_right(ghost, seconds, key=lambda mark: mark[0])
    return (ghost[passed - 1][1] if passed else 0) - earned
