"""Spending stars on cars and colours."""

from functools import partial

from game.art.cars import COLOURS, painted
from game.art.sprites import sprite
from game.language import N_, _, ngettext, number
from game.overlays.parts import picture
from game.rules.journey.shop import CARS, PAINTS, PRICES, choose, in_use, owns, stars_to_spend
from game.session.logbook import Logbook
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.icons import Icon, draw_icon
from game.ui.navigator import OK, Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, button_row, face, page

STAR = 30.0


class GarageScreen(Screen):
    for_patient = True

    def __init__(self, nav: Navigator, logbook: Logbook) -> None:
        super().__init__(nav.pop)
        self.nav, self.logbook = nav, logbook

    def draw(self, canvas: Canvas) -> None:
        journey = self.logbook.journey
        footer, body = page(canvas, _("Garage"), self.back).cut_bottom(ROW, 16)
        paints, cars = body.cut_bottom(body.height * 0.34, 16)
        paint = in_use(journey.garage)[1]
        for model, box in zip(CARS, cars.columns(len(CARS)), strict=True):
            place = self._draw_offer(canvas, box, model)
            width = canvas.pixels(place.middle(min(place.width, place.height * 80 / 136), 0)).width
            canvas.picture(sprite("car-wheels", width), place)
            canvas.picture(sprite(f"car-{model}", width, False, painted(paint)), place)
        for name, box in zip(PAINTS, paints.columns(len(PAINTS)), strict=True):
            place = self._draw_offer(canvas, box, name)
            canvas.circle(place.centre, min(place.width, place.height) / 2, canvas.palette.muted)
            canvas.circle(place.centre, min(place.width, place.height) / 2 - 2, COLOURS[name])
        mark, figure = footer.cut_left(ROW, 6)
        picture(canvas, mark, "star")
        canvas.text(number(stars_to_spend(journey)), figure, Style.HEADING, canvas.palette.accent)
        button_row(canvas, footer, Button(N_("Done"), self.back, primary=True, icon=Icon.TICK))

    def _draw_offer(self, canvas: Canvas, box: Box, item: str) -> Box:
        """A tick if it is in use, and a price if it is not yet owned. Returns the room for its picture."""
        journey, palette = self.logbook.journey, canvas.palette
        owned = owns(journey.garage, item)
        affordable = owned or PRICES[item] <= stars_to_spend(journey)
        ink = face(canvas, box, item, partial(self._take if owned else self._offer, item) if affordable else None)
        tag, place = box.inset(8, 10).cut_bottom(max(STAR, canvas.line_height(Style.STRONG)), 6)
        if item in in_use(journey.garage):
            canvas.outline(box, palette.teal, 3)
            draw_icon(canvas, Icon.TICK, tag.middle(STAR, STAR), palette.teal)
        elif not owned:
            price = str(PRICES[item])
            mark, figure = tag.middle(STAR + canvas.text_width(price, Style.STRONG), tag.height).cut_left(STAR, 0)
            picture(canvas, mark, "star")
            canvas.text(price, figure, Style.STRONG, ink)
        return place

    def _offer(self, item: str) -> None:
        cost = ngettext("It costs {count} star.", "It costs {count} stars.", PRICES[item]).format(count=PRICES[item])
        self.nav.ask(N_("Buy this?"), cost, {OK: partial(self._take, item)}, default=OK)

    def _take(self, item: str) -> None:
        self.logbook.keep_garage(choose(self.logbook.journey, item))
