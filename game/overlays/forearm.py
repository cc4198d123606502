"""A patient's own forearm from both sides, with their electrodes on it."""

from clinic.records.electrodes import ElectrodeMap, Site
from game.art.sprites import sprite
from game.language import _
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Style

# In the units of the pictures, whose thumbs are on the right.
WIDTH, HEIGHT, MIDDLE = 160.0, 420.0, 80.0
ELBOW, WRIST, FOREARM_CM = 396.0, 168.0, 26.0
TO_THE_SIDE = 0.68  # of the way from the middle of the arm to its edge
PAD, INK, WHITE = (20, 96, 122), (35, 45, 55), (255, 255, 255)
_PLACES = {  # the view, and how far toward the thumb
    Site.BACK_THUMB: ("back", 1),
    Site.BACK: ("back", 0),
    Site.BACK_LITTLE: ("back", -1),
    Site.PALM_THUMB: ("palm", 1),
    Site.PALM: ("palm", 0),
    Site.PALM_LITTLE: ("palm", -1),
}


def draw_forearm(canvas: Canvas, box: Box, placed: ElectrodeMap, *, left_arm: bool) -> None:
    canvas.panel(box)
    heading, body = box.inset(8, 12).cut_top(canvas.line_height(Style.LABEL), 4)
    canvas.text(_("Left arm") if left_arm else _("Right arm"), heading, Style.LABEL, align="centre")
    captions, body = body.cut_bottom(canvas.line_height(Style.STRONG), 12)
    unit = min(body.height / HEIGHT, body.width / (2 * WIDTH + 110))
    back, ruler, palm = body.shares(WIDTH, 110, WIDTH, gap=0)
    top = body.bottom - HEIGHT * unit
    along = ELBOW - (ELBOW - WRIST) * placed.from_elbow_cm / FOREARM_CM
    for view, column, words in (("back", back, _("Palm down")), ("palm", palm, _("Palm up"))):
        thumb = 1 if left_arm == (view == "back") else -1  # 1 if it is on the right, as its owner sees it
        picture = Box(column.centre[0] - MIDDLE * unit, top, WIDTH * unit, HEIGHT * unit)
        canvas.picture(sprite(f"forearm-{view}", canvas.pixels(picture).width, thumb < 0), picture)
        canvas.text(
            words, Box(column.x, captions.y, column.width, captions.height).inset(-8, 0), Style.STRONG, align="centre"
        )
        x, y, half = column.centre[0], top + along * unit, _half_width(along) * unit
        if not placed.sites:
            _draw_band(canvas, x, y, half, unit, with_logo=view == "back")
        for site, (seen_in, toward) in _PLACES.items():
            numbers = [str(channel) for channel, each in enumerate(placed.sites, 1) if each is site]
            if seen_in == view and numbers:
                _draw_pair(canvas, x + thumb * toward * TO_THE_SIDE * half, y, unit, "+".join(numbers))
        if placed.sites and view == "back":  # the reference, on the bone of the wrist
            _draw_pad(canvas, x - thumb * 11 * unit, wrist := top + (WRIST + 6) * unit, 9 * unit, INK)
            beside = Box(x + 32 * unit, wrist - 15, 140, 30)
            canvas.text(_("Reference"), beside, Style.SMALL, canvas.palette.muted)
    _draw_ruler(canvas, ruler, top + along * unit, top + ELBOW * unit, placed.from_elbow_cm)


def _half_width(along: float) -> float:
    return 24 + 22 * min(1.0, (along - WRIST) / 165)


def _draw_band(canvas: Canvas, x: float, y: float, half: float, unit: float, *, with_logo: bool) -> None:
    band = Box(x - half - 4 * unit, y - 17 * unit, 2 * half + 8 * unit, 34 * unit)
    canvas.panel(band.inset(0, 7 * unit), INK, 4 * unit)
    for pod in band.inset(3 * unit, 0).columns(3 if with_logo else 4, 4 * unit):
        canvas.panel(pod, PAD, 5 * unit)
    if with_logo:
        canvas.circle((x, y), 5 * unit, WHITE)


def _draw_pair(canvas: Canvas, x: float, y: float, unit: float, numbers: str) -> None:
    for offset in (-13, 13):
        _draw_pad(canvas, x, y + offset * unit, 12 * unit, PAD)
    height = canvas.line_height(Style.STRONG)
    canvas.text(numbers, Box(x - 60, y - 26 * unit - height, 120, height), Style.STRONG, INK, align="centre")


def _draw_pad(canvas: Canvas, x: float, y: float, radius: float, colour: tuple[int, int, int]) -> None:
    canvas.circle((x, y), radius, WHITE)
    canvas.circle((x, y), radius * 0.8, colour)


def _draw_ruler(canvas: Canvas, box: Box, top: float, bottom: float, centimetres: int) -> None:
    x, colour, height = box.centre[0], canvas.palette.teal, canvas.line_height(Style.STRONG)
    canvas.lines([(x, top), (x, bottom)], colour)
    for y in (top, bottom):
        canvas.lines([(x - 26, y), (x + 26, y)], colour)
    canvas.text(
        _("{centimetres} cm").format(centimetres=centimetres),
        Box(box.x, top - height - 2, box.width, height),
        Style.STRONG,
        colour,
        align="centre",
    )
    canvas.text(
        _("Elbow"), Box(box.x, bottom + 2, box.width, height), Style.SMALL, colour, align="centre", valign="top"
    )
