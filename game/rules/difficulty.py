"""How the road's difficulty, from 0 to 1, follows the patient."""

TARGET_SUCCESS = 0.8
FIRST_DIFFICULTY = 0.2
SHORTEST_CALL_S = 2.0  # the learner needs this long to trust a hint
STEP = 0.15


def next_difficulty(difficulty: float, success: bool, limits: tuple[float, float], step: float = STEP) -> float:
    """A weighted staircase: its steps up and down cancel when four tries in five succeed."""
    return within(difficulty + step * (success - TARGET_SUCCESS), limits)


def within(value: float, limits: tuple[float, float]) -> float:
    return min(max(value, limits[0]), limits[1])
