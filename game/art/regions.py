"""How each region looks."""

from dataclasses import dataclass

from game.language import N_
from game.rules.journey.stages import STAGES_A_REGION, JourneyStage, Region
from game.ui.theme import Colour, mix

Thing = tuple[str, float]  # a picture, and its width in metres

WATER = (66, 156, 178)
SHALLOWS = (128, 202, 208)
TARMAC = (44, 62, 80)
PAINT = (232, 238, 240)
DAYLIGHTS = ((255, 240, 150), (255, 190, 170), (150, 190, 255))  # morning, evening and dusk


@dataclass(frozen=True)
class Patch:
    """A grove, a field or a block: like things stand together."""

    things: tuple[Thing, ...]
    density: float
    in_rows: bool = False


@dataclass(frozen=True)
class Look:
    name: str
    ground: Colour
    verge: Colour
    patches: tuple[Patch, ...] = ()
    house: str = "cottage"
    traffic: tuple[str, ...] = ("camper",)
    lining: Thing | None = None  # at even steps along the verge
    sea: bool = False
    tarmac: Colour = TARMAC


def _patch(density: float, *things: Thing) -> Patch:
    return Patch(things, density)


def _rows(*things: Thing) -> Patch:
    return Patch(things, 1.0, in_rows=True)


LOOKS = {
    Region.MEADOW: Look(
        N_("The meadows"),
        (116, 176, 128),
        (150, 196, 142),
        (
            _patch(0.75, ("oak", 4.8), ("oak", 4.0), ("bush", 2.4)),
            _patch(0.8, ("blossom", 4.0)),
            _patch(0.75, ("sheep", 2.0), ("sheep", 2.0), ("tuft", 2.2)),
            _patch(0.7, ("cow", 2.8), ("flowers", 2.6)),
            _rows(("wheat", 4.4)),
            _rows(("lavender", 4.4)),
            _patch(
                0.6,
                ("windmill", 5.2),
                ("bush", 2.4),
                ("flowers", 2.2),
                ("oak", 4.0),
                ("pond", 4.6),
                ("flowers", 2.6),
                ("bale", 1.5),
                ("oak", 4.6),
            ),
        ),
        traffic=("tractor", "tractor", "camper"),
    ),
    Region.COAST: Look(
        N_("The coast"),
        (234, 215, 170),
        (244, 231, 196),
        (
            _patch(0.7, ("palm", 4.8), ("palm", 4.0)),
            _patch(0.7, ("parasol", 3.4), ("towel", 2.8), ("surfboards", 2.8)),
            _patch(0.7, ("dune", 4.0), ("starfish", 1.6), ("palm", 4.6)),
            _patch(0.55, ("lighthouse", 5.6), ("rock", 2.0), ("dune", 4.0), ("rock", 1.4)),
        ),
        "beach-hut",
        ("camper", "bus"),
        sea=True,
    ),
    Region.FOREST: Look(
        N_("The forest"),
        (70, 126, 102),
        (104, 150, 112),
        (
            _patch(1.0, ("pine", 5.4), ("pine", 4.4)),
            _patch(1.0, ("pine", 5.0), ("oak", 5.0)),
            _patch(0.95, ("maple", 4.8), ("birch", 4.4)),
            _patch(0.95, ("deer", 2.8), ("mushrooms", 1.8), ("birch", 4.6), ("pine", 5.0), ("oak", 5.0)),
            _patch(0.9, ("tent", 3.8), ("logs", 2.8), ("pine", 4.4), ("pine", 5.4), ("maple", 4.8)),
        ),
        "cabin",
        ("log-lorry", "log-lorry", "camper"),
    ),
    Region.DESERT: Look(
        N_("The desert"),
        (222, 176, 124),
        (234, 198, 150),
        (
            _patch(0.75, ("dune", 4.8), ("dune", 3.6), ("rock", 1.4)),
            _patch(0.75, ("cactus", 3.2), ("agave", 2.4), ("cactus", 2.4)),
            _patch(0.7, ("mesa", 5.4), ("mesa", 3.6)),
            _patch(0.55, ("oasis", 5.6), ("camel", 3.4), ("camel", 3.4), ("dune", 4.4)),
        ),
        "adobe",
        ("tanker", "bus", "camper"),
    ),
    Region.MOUNTAINS: Look(
        N_("The mountains"),
        (214, 227, 237),
        (244, 248, 250),
        (
            _patch(0.9, ("snow-pine", 5.0), ("snow-pine", 3.8)),
            _patch(0.7, ("boulder", 4.6), ("boulder", 2.8), ("goat", 2.2)),
            _patch(0.6, ("skier", 2.6), ("snowdrift", 4.4)),
            _patch(0.7, ("frozen-pond", 5.4), ("snowdrift", 4.0), ("snow-pine", 4.4)),
        ),
        "chalet",
        ("snowplough", "bus"),
        tarmac=(58, 74, 94),
    ),
    Region.CITY: Look(
        N_("The city"),
        (38, 46, 72),
        (84, 92, 120),
        (
            _rows(("tower", 4.6), ("block", 4.6)),
            _rows(("townhouse", 4.4), ("rooftop-garden", 4.4)),
            _rows(("block", 4.6), ("tower", 4.6), ("rooftop-garden", 4.4)),
            _patch(0.7, ("night-tree", 4.0), ("night-tree", 3.2), ("fountain", 3.8), ("stadium", 5.6)),
        ),
        "townhouse",
        ("taxi", "bus", "taxi"),
        lining=("street-lamp", 6.0),
        tarmac=(22, 28, 46),
    ),
}
BARE = Look("", (16, 30, 28), (16, 30, 28), tarmac=(0, 0, 0))  # for high contrast: nothing but the road


def ground_of(stage: JourneyStage) -> Colour:
    """The light changes from stage to stage. A region's first is at noon, and in the city it is always night."""
    ground, turn = LOOKS[stage.region].ground, (stage.number - 1) % STAGES_A_REGION % (len(DAYLIGHTS) + 1)
    return mix(ground, DAYLIGHTS[turn - 1], 0.14) if turn and stage.region is not Region.CITY else ground
