"""The map of the journey, and how the week is going."""

from datetime import date

from clinic.measures.weeks import GoalWeek, monday_of, weeks
from clinic.records.journey import STAGES
from game.language import N_, _, ngettext, number
from game.overlays.kept import Kept
from game.overlays.map import draw_map
from game.overlays.parts import card, picture
from game.rules.journey.shop import stars_to_spend
from game.session.logbook import Logbook
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon, draw_icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, button_row, page

DAY = 30.0


class JourneyScreen(Screen):
    for_patient = True

    def __init__(self, nav: Navigator, logbook: Logbook, goal_days: int, garage: Action) -> None:
        super().__init__(nav.pop)
        self.logbook, self.garage, self._kept = logbook, garage, Kept()
        found, monday = weeks(logbook.journey.legs), monday_of(date.today())
        self.week = found[monday] = GoalWeek(found[monday].days if monday in found else frozenset(), goal_days)
        self.rosettes = sum(week.earns_rosette for week in found.values())

    def draw(self, canvas: Canvas) -> None:
        journey = self.logbook.journey
        title = _("Stage {number} of {total}") if journey.stage <= STAGES else _("Stage {number}")
        body = page(canvas, title.format(number=journey.stage, total=STAGES), self.back)
        footer, body = body.cut_bottom(max(ROW + 24, canvas.line_height(Style.LABEL) + DAY + 26), 12)
        self._kept.draw(canvas, body, journey.garage, lambda: draw_map(canvas, body, journey))
        buttons = (
            Button(N_("Garage"), self.garage, icon=Icon.WHEEL),
            Button(N_("Done"), self.back, primary=True, icon=Icon.TICK),
        )
        row, footer = footer.cut_right(sum(max(each.width(canvas), 112) + 12 for each in buttons), 4)
        button_row(canvas, row.middle(row.width, ROW), *buttons)
        self._draw_week(canvas, card(canvas, footer))

    def _draw_week(self, canvas: Canvas, box: Box) -> None:
        palette, week = canvas.palette, self.week
        for name, count in (("star", stars_to_spend(self.logbook.journey)), ("rosette", self.rosettes)):
            figure, box = box.cut_right(canvas.text_width(number(count), Style.STRONG), 2)
            mark, box = box.cut_right(44, 10)
            canvas.text(number(count), figure, Style.STRONG, palette.accent)
            picture(canvas, mark, name)
        words = ngettext("Goal: {count} day a week", "Goal: {count} days a week", week.goal_days)
        words = _("This week's goal is met") if week.met else words.format(count=week.goal_days)
        days = canvas.paragraph(words, box, Style.LABEL, palette.good if week.met else palette.muted, gap=2)
        for day, place in enumerate(days.cut_left(7 * (DAY + 4))[0].columns(7, 4)):
            if day in week.days:
                canvas.circle(place.centre, DAY / 2 - 1, palette.teal)
                draw_icon(canvas, Icon.TICK, place.middle(20, 20), palette.on_accent)
            else:
                canvas.circle(
                    place.centre, DAY / 2 - 1, palette.muted if day == date.today().weekday() else palette.line, 2
                )
