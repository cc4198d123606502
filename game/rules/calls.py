"""What the road asks for."""

from dataclasses import dataclass
from enum import StrEnum

from hmi.movements import Command, Movement

Band = tuple[float, float]  # of effort


class StretchKind(StrEnum):
    """The first four are all that the plain road has."""

    OPEN = "open"  # drive on; or relax, when the car cruises
    BARRIER = "barrier"  # steer into the gap at one side
    LIGHT = "light"  # stop until it turns green
    GATE = "gate"  # a dead end: back away until it swings open
    BEND = "bend"
    DEPOT = "depot"  # back in to load up
    FORK = "fork"
    PASS = "pass"  # overtake before the vehicle pulls away
    DELIVERY = "delivery"  # dash to a door, where letting go throws the parcel
    CLIMB = "climb"  # tow a trailer uphill without swinging it
    CREST = "crest"  # drive to the top, then glide down for as long as the arm is loose
    FOLLOW = "follow"  # keep behind a vehicle whose speed changes
    STOP_GO = "stop and go"  # from one red light to the next
    BRIDGE = "bridge"  # so narrow that the opposing muscles would push the car against the rail


@dataclass(frozen=True, slots=True)
class Call:
    """What to put on the sign. Open road with a movement of rest means "relax, and let the car roll"."""

    kind: StretchKind
    movement: Movement
    command: Command
    progress: float  # 0 to 1
    number: int  # counts up through the drive, so that a new call can be told from the last
    letting_go: bool = False  # the rest that ends a hold
    band: Band | None = None  # where the road asks for an effort of its own
    either: tuple[Movement, ...] = ()  # at a fork that is steered, the movement for the left way and for the right
    reminder: float = 1.0  # how much the picture of the hand is needed, from 0 to 1
