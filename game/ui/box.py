"""Rectangles in design units, and ways to divide them."""

from dataclasses import dataclass

Point = tuple[float, float]
GAP = 12.0


@dataclass(frozen=True, slots=True)
class Box:
    """A rectangle in design units."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> Point:
        return self.x + self.width / 2, self.y + self.height / 2

    def contains(self, point: Point) -> bool:
        return self.x <= point[0] < self.right and self.y <= point[1] < self.bottom

    def inset(self, across: float, down: float | None = None) -> "Box":
        down = across if down is None else down
        return Box(self.x + across, self.y + down, self.width - 2 * across, self.height - 2 * down)

    def middle(self, width: float, height: float) -> "Box":
        """A box of this size with the same centre."""
        return self.inset((self.width - width) / 2, (self.height - height) / 2)

    def cut_top(self, height: float, gap: float = GAP) -> tuple["Box", "Box"]:
        """The strip, then what remains. The other three cuts answer in the same order."""
        rest = Box(self.x, self.y + height + gap, self.width, self.height - height - gap)
        return Box(self.x, self.y, self.width, height), rest

    def cut_bottom(self, height: float, gap: float = GAP) -> tuple["Box", "Box"]:
        rest, strip = self.cut_top(self.height - height - gap, gap)
        return strip, rest

    def cut_left(self, width: float, gap: float = GAP) -> tuple["Box", "Box"]:
        rest = Box(self.x + width + gap, self.y, self.width - width - gap, self.height)
        return Box(self.x, self.y, width, self.height), rest

    def cut_right(self, width: float, gap: float = GAP) -> tuple["Box", "Box"]:
        rest, strip = self.cut_left(self.width - width - gap, gap)
        return strip, rest

    def rows(self, count: int, gap: float = GAP, *, height: float | None = None) -> list["Box"]:
        """Equal rows that fill the box, or rows of a given height from its top."""
        height = height or (self.height - gap * (count - 1)) / max(count, 1)
        return [Box(self.x, self.y + row * (height + gap), self.width, height) for row in range(count)]

    def columns(self, count: int, gap: float = GAP) -> list["Box"]:
        return self.shares(*[1.0] * count, gap=gap)

    def shares(self, *weights: float, gap: float = GAP) -> list["Box"]:
        """Columns with widths in these proportions."""
        boxes, rest = [], self
        for weight in weights:
            box, rest = rest.cut_left((self.width - gap * (len(weights) - 1)) * weight / sum(weights), gap)
            boxes.append(box)
        return boxes
