"""The journey on a map: six regions, the road through them, and the car where it has got to."""

import math
from io import BytesIO

import pygame

from clinic.records.journey import STAGE_S, STAGES, Journey
from game.art.cars import painted
from game.art.regions import LOOKS, PAINT, TARMAC
from game.art.sprites import turned
from game.language import _
from game.overlays.parts import picture
from game.rules.journey.shop import in_use
from game.rules.journey.stages import FIRST_STAGES, REGIONS, STAGES_A_REGION
from game.ui.box import Box, Point
from game.ui.canvas import Canvas
from game.ui.theme import Style, contrast, mix

ACROSS = 3  # regions in a row; the road runs along the top and back along the bottom
POINTS_A_STAGE = 6  # of the road's curve
TURN = 2.0  # stages on each side of the bend at the right


def draw_map(canvas: Canvas, box: Box, journey: Journey) -> None:
    _draw_regions(canvas, box, journey.stage)
    done = journey.effort_s / STAGE_S % STAGES
    _draw_road(canvas, box, done)
    for skill, first in FIRST_STAGES.items():
        if first > journey.stage:  # something to look forward to
            picture(canvas, Box(*_along(box, first - 0.5), 0, 0).inset(-14), f"sign-{skill}")
    x, y = _along(box, STAGES)
    picture(canvas, Box(x + 14, y - 22, 0, 0).inset(-26), "flag" if journey.stage <= STAGES else "trophy")
    (x, y), (to_x, to_y), (model, paint) = _along(box, done), _along(box, done + 0.2), in_use(journey.garage)
    degrees = round(math.degrees(math.atan2(x - to_x, y - to_y)))
    canvas.circle((x, y), 27, canvas.palette.text)
    canvas.circle((x, y), 24, canvas.palette.background)
    canvas.picture(turned(f"car-{model}", round(26 * canvas.scale), degrees, painted(paint)), Box(x, y, 0, 0))


def _draw_regions(canvas: Canvas, box: Box, stage: int) -> None:
    """Each takes on its colour once it has been reached."""
    palette, (top, bottom) = canvas.palette, (row.columns(ACROSS, 8) for row in box.rows(2, 8))
    for place, (region, land) in enumerate(zip(REGIONS, [*top, *reversed(bottom)], strict=True)):
        look, lit = LOOKS[region], stage > place * STAGES_A_REGION and not palette.outlined
        ground = look.ground if lit else mix(palette.panel, look.ground, 0.08)
        canvas.panel(land, ground, 16)
        if palette.outlined:
            canvas.outline(land, palette.line, 1, 16)
        heading = (Box.cut_top if place < ACROSS else Box.cut_bottom)(land.inset(10, 8), land.height * 0.42)[0]
        emblem, name = heading.cut_left(heading.height, 8)
        if lit:
            canvas.panel(emblem, palette.panel, 14)
        picture(canvas, emblem.inset(5), f"region-{region}")
        ink = max(palette.text, palette.on_accent, key=lambda colour: contrast(colour, ground))
        canvas.text(_(look.name), name, Style.STRONG, ink if lit else palette.muted)


def _draw_road(canvas: Canvas, box: Box, done: float) -> None:
    """By way of SVG, since pygame's own thick lines are jagged."""
    steps, strokes = [step / POINTS_A_STAGE for step in range(STAGES * POINTS_A_STAGE + 1)], []
    for colour, width, until in ((PAINT, 21, STAGES), (TARMAC, 18, STAGES), (canvas.palette.accent, 10, done)):
        points = " ".join("{:.1f},{:.1f}".format(*_along(box, step)) for step in steps if step <= until)
        strokes.append(f'<polyline points="{points}" stroke="#{bytes(colour).hex()}" stroke-width="{width}"/>')
    svg = (
        f'<svg width="{box.width}" height="{box.height}"><g transform="translate({-box.x} {-box.y})" fill="none" '
        f'stroke-linecap="round" stroke-linejoin="round">{"".join(strokes)}</g></svg>'
    )
    canvas.picture(pygame.image.load_sized_svg(BytesIO(svg.encode()), canvas.pixels(box).size), box)
    for stage in range(1, STAGES):
        canvas.circle(_along(box, stage), 3, TARMAC if stage <= done else PAINT)


def _along(box: Box, stages: float) -> Point:
    """Where the road is after so many stages."""
    half, radius = STAGES / 2, 0.13 * box.height
    outward, away = half - abs(stages - half), -1 if stages < half else 1
    share = min(outward / (half - TURN), 1.0)
    x, y = box.x + 36 + share * (box.width - radius - 66), box.centre[1]
    if share == 1:
        angle = (half - outward) / TURN * math.pi / 2
        return x + radius * math.cos(angle), y + away * radius * math.sin(angle)
    return x, y + away * (radius + 0.05 * box.height * math.sin(9 * math.pi * share) * min(1.0, 8 * (1 - share)))
