"""What stars buy. Every price is on show, nothing is left to chance, and no car drives better than another."""

from dataclasses import replace

from clinic.records.journey import Garage, Journey

CARS = {"coupe": 0, "hatchback": 80, "pickup": 180, "van": 280, "roadster": 400, "classic": 560}
PAINTS = {"amber": 0, "red": 25, "blue": 25, "green": 40, "white": 40, "violet": 60, "pink": 60, "black": 90}
PRICES = CARS | PAINTS


def owns(garage: Garage, item: str) -> bool:
    return PRICES[item] == 0 or item in garage.bought


def in_use(garage: Garage) -> tuple[str, str]:
    """The car and its paint."""
    return garage.car if garage.car in CARS else "coupe", garage.paint if garage.paint in PAINTS else "amber"


def stars_to_spend(journey: Journey) -> int:
    return max(0, journey.stars - sum(PRICES.get(item, 0) for item in journey.garage.bought))


def choose(journey: Journey, item: str) -> Garage:
    """Put it in use, buying it first if need be. Without the stars for it, nothing changes."""
    garage = journey.garage
    if not owns(garage, item):
        if stars_to_spend(journey) < PRICES[item]:
            return garage
        garage = replace(garage, bought=(*garage.bought, item))
    return replace(garage, car=item) if item in CARS else replace(garage, paint=item)
