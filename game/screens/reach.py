"""The target-reaching test: move a dot into a ring and relax there."""

import math
from collections.abc import Callable

import pygame

from clinic.records.aids import CuePlace
from clinic.records.reach import ReachResult
from game.language import N_, _, duration, ngettext, number, percent
from game.overlays.coach import steady_notice, why_stopped
from game.overlays.electrodes import Electrodes
from game.overlays.notices import draw_banner, draw_pause
from game.overlays.parts import MARGIN, badge, caption, card, column, corner, dashboard, dial, draw_figure, hand_gallery
from game.overlays.puppet import Puppet
from game.overlays.sign import draw_sign
from game.overlays.steady import Steady
from game.rules.reach import DWELL_S, TIME_LIMIT_S, Point, Reach
from game.session.pauses import Cause
from game.session.reaching import LiveReach
from game.sound import Chime, PlayChime
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style, mix
from game.ui.widgets import ROW, Button, page, progress
from hmi.movements import Commands, Movement

_WAYS = {(0.0, 1.0): "up", (0.0, -1.0): "down", (-1.0, 0.0): "left", (1.0, 0.0): "right"}
_ARROWS = {"up": pygame.K_UP, "down": pygame.K_DOWN, "left": pygame.K_LEFT, "right": pygame.K_RIGHT}
_ICONS = {"up": Icon.ARROW_UP, "down": Icon.ARROW_DOWN, "left": Icon.ARROW_LEFT, "right": Icon.ARROW_RIGHT}
_GO = {"up": N_("Go up"), "down": N_("Go down"), "left": N_("Go left"), "right": N_("Go right")}
_DOT_GOES = {
    "up": N_("Dot goes up"),
    "down": N_("Dot goes down"),
    "left": N_("Dot goes left"),
    "right": N_("Dot goes right"),
}


def _directions(reach: Reach) -> dict[Movement, str]:
    return {movement: _WAYS[way] for movement, way in reach.ways.items()}


def _places(canvas: Canvas) -> tuple[Box, Box, Box]:
    """Those of the cue, the field and the figures."""
    whole, width, where = dashboard(canvas), column(canvas), canvas.preferences.cues
    figures, rest = whole.cut_right(width, MARGIN) if where is CuePlace.LEFT else whole.cut_left(width, MARGIN)
    cue, field = rest.cut_right(width, MARGIN) if where is CuePlace.RIGHT else rest.cut_left(width, MARGIN)
    return cue, field, figures


class ReachIntroScreen(Screen):
    """The instructions, with a picture for each way that the dot can go."""

    for_patient = True

    def __init__(self, nav: Navigator, commands: Commands, start: Action, *, left_arm: bool) -> None:
        super().__init__(nav.pop)
        self.start, self.left_arm = start, left_arm
        self._protocol = Reach(commands)

    def draw(self, canvas: Canvas) -> None:
        ways = _directions(self._protocol)
        start = Button(N_("Start"), self.start, primary=True, icon=Icon.PLAY)
        count = len(self._protocol.targets)
        note = ngettext("{count} target", "{count} targets", count).format(count=count)
        body = page(canvas, _("Reach test"), self.back, start, note=note)
        task = _("Move the dot into the ring, then relax there for {time}.").format(time=duration(DWELL_S))
        limit = _("Each ring waits {time}. It is fine to miss some.").format(time=duration(TIME_LIMIT_S))
        body = canvas.paragraph(limit, canvas.paragraph(task, body))
        captions = {movement: _(_DOT_GOES[way]) for movement, way in ways.items()}
        for way, picture in zip(ways.values(), hand_gallery(canvas, body, captions, self.left_arm), strict=True):
            badge(canvas, corner(picture, 44, right=self.left_arm), _ICONS[way], canvas.palette.accent)


class ReachingScreen(Screen):
    """The test itself. `finished` gets the result of a whole one."""

    for_patient = True

    def __init__(
        self,
        nav: Navigator,
        test: LiveReach,
        finished: Callable[[ReachResult], None],
        *,
        left_arm: bool,
        chime: PlayChime,
    ) -> None:
        super().__init__(nav.pop)
        self.nav, self.left_arm, self.chime = nav, left_arm, chime
        self.test, self.finished = test, finished
        self.electrodes = Electrodes(test.recent)
        arrows = {_ARROWS[way]: movement for movement, way in _directions(test.reach).items()}
        self.puppet = Puppet(test.arm, arrows, test, test.plan.seed) if test.arm else None
        self._notice = steady_notice()
        self._advised = Steady(Movement.REST, 0.0, 0.35)

    def close(self) -> None:
        self.test.finish()
        if self.puppet:
            self.puppet.let_go()

    def back(self) -> None:
        if self.test.pause and self.test.pause.cause.resumable:
            self.test.resume()
        else:
            self.test.hold()
            self.focus.move_to("Carry on")

    def handle(self, event: pygame.Event) -> bool:
        if event.type == pygame.KEYDOWN and event.key in (pygame.K_SPACE, pygame.K_RETURN) and not self.test.pause:
            self.back()
            return True
        return self.puppet is not None and self.puppet.handle(event, steering=self.test.pause is None)

    def update(self, elapsed_s: float) -> None:
        test, reach = self.test, self.test.reach
        done, target = len(reach.outcomes), reach.target
        test.update(elapsed_s)
        self.electrodes.update(test.decision, elapsed_s)
        self._notice.update(why_stopped(test.doubt, test.decision), elapsed_s)
        self._advised.update(Movement.REST if reach.dwell else reach.sensible(), elapsed_s)
        if any(reach.outcomes[done:]):
            self.chime(Chime.STAR)
        elif reach.target and not target:
            self.chime(Chime.POINT)
        if test.over:
            self._end()

    def draw(self, canvas: Canvas) -> None:
        canvas.surface.fill(canvas.palette.background)
        cue, stage, figures = _places(canvas)
        self._draw_field(canvas, stage)
        self._draw_cue(canvas, cue)
        self._draw_figures(canvas, figures)
        if pause := self.test.pause:
            leave = Button(N_("Leave the test"), self.nav.pop, icon=Icon.EXIT)
            buttons = [Button(N_("Carry on"), self.test.resume, primary=True, icon=Icon.PLAY), leave]
            if not pause.cause.resumable:
                buttons = [leave if pause.cause is Cause.FAILURE else Button(N_("Menu"), self.back, icon=Icon.PAUSE)]
            draw_pause(canvas, stage, pause, *buttons)
        elif self._notice.value:
            # The banner keeps to the half of the field that the target is not in.
            target = self.test.reach.target
            place = stage.cut_bottom(100)[0] if target and target.y > 0 else stage
            draw_banner(canvas, place.inset(8), self._notice.value)

    def _draw_cue(self, canvas: Canvas, box: Box) -> None:
        reach, movement = self.test.reach, self._advised.value
        title = _("Get ready") if reach.target is None else _("Stay there")
        if reach.target and movement is not Movement.REST:
            title = _(_GO[_directions(reach)[movement]])
        sign, box = box.cut_top(min(350 * canvas.text_growth, box.height - 2 * ROW - 6 - MARGIN), MARGIN)
        key = self.puppet.key_for(movement) if self.puppet else None
        draw_sign(canvas, sign, title, movement, reach.dwell, self.left_arm, key)
        if self.puppet:
            self.puppet.draw_pad(canvas, box.cut_top(2 * ROW + 6)[0], per_row=2)

    def _draw_figures(self, canvas: Canvas, box: Box) -> None:
        reach = self.test.reach
        done, count = len(reach.outcomes), len(reach.targets)
        calm = canvas.preferences.calm
        top, box = box.cut_top(32 if calm else 3 * canvas.line_height(Style.SMALL) + 50, MARGIN)
        bar = rest = card(canvas, top)
        if not calm:
            which = _("{number} of {total}").format(number=min(done + 1, count), total=count)
            bar, rest = caption(canvas, rest, _("Target"), which).cut_top(8, 6)
            rest = caption(canvas, rest, _("Reached"), str(sum(map(bool, reach.outcomes))))
            caption(canvas, rest, _("Time left") if reach.target else _("Starts in"), duration(math.ceil(reach.left_s)))
        progress(canvas, bar, done / count)
        if not (calm and self.electrodes.all_good):
            self.electrodes.draw(canvas, box.cut_top(self.electrodes.height(canvas))[0])
        Button(N_("Pause"), self.back, icon=Icon.PAUSE, mouse_only=True).draw(canvas, box.cut_bottom(ROW)[0])

    def _draw_field(self, canvas: Canvas, stage: Box) -> None:
        palette, reach = canvas.palette, self.test.reach
        canvas.panel(stage, radius=16)
        (x, y), half = stage.centre, min(stage.width, stage.height) / 2 - 14

        def at(point: Point) -> Point:
            across, up = point
            return x + across * half, y - up * half

        for way in reach.ways.values():
            canvas.lines([(x, y), at(way)], palette.line, 2)
        canvas.circle((x, y), 5, palette.line)
        if target := reach.target:
            (ring_x, ring_y), radius = at((target.x, target.y)), target.radius * half
            canvas.circle((ring_x, ring_y), radius, mix(palette.panel, palette.teal, 0.25))
            canvas.circle((ring_x, ring_y), radius, palette.teal, 3)
            if reach.dwell:
                dial(canvas, Box(ring_x, ring_y, 0, 0).inset(-radius - 12), reach.dwell, palette.accent, 6)
        canvas.circle(at(self.test.cursor), 12, palette.background)
        canvas.circle(at(self.test.cursor), 10, palette.accent)

    def _end(self) -> None:
        if result := self.test.finish():
            self.finished(result)
        else:
            self.nav.pop()
            self.nav.tell(N_("The test was not finished"), N_("The signal ended first, so there is no result to keep."))


class ReachResultsScreen(Screen):
    """The figures of a test, beside those of the last one like it."""

    for_patient = True

    def __init__(self, nav: Navigator, result: ReachResult, last: ReachResult | None, *, chime: PlayChime) -> None:
        super().__init__(nav.pop)
        self.result, self.last = result, last
        chime(Chime.FINISH)

    def draw(self, canvas: Canvas) -> None:
        body = page(canvas, _("Reach test"), None, Button(N_("Done"), self.back, primary=True, icon=Icon.TICK))
        heading, body = body.middle(body.width, min(body.height, 320 * canvas.text_growth)).cut_top(80)
        reached = round(self.result.completion_rate * self.result.targets)
        targets = self.result.targets
        said = ngettext("You reached {reached} of {count} target", "You reached {reached} of {count} targets", targets)
        words = said.format(reached=reached, count=targets) if reached else _("Thank you for trying")
        canvas.text(words, heading, Style.TITLE, canvas.palette.accent, align="centre")
        lines = canvas.line_height(Style.TITLE) + (2 if self.last else 1) * canvas.line_height(Style.SMALL)
        row, below = body.cut_top(lines + 36)
        names = (_("Completed"), _("Time to reach"), _("Path efficiency"), _("Throughput"))
        before = [""] * len(names)
        if self.last:
            before = [_("Last time {value}").format(value=value) for value in _figures(self.last)]
        for figure in zip(row.shares(1, 1, 1, 1.25), names, _figures(self.result), before, strict=True):
            draw_figure(canvas, *figure)
        meaning = _("These go up and down from day to day. It takes weeks of tests to show a change.")
        canvas.text(meaning, below, colour=canvas.palette.muted, align="centre")


def _figures(result: ReachResult) -> list[str]:
    time_s, efficiency, rate = result.time_s, result.path_efficiency, result.throughput_bps
    return [
        percent(result.completion_rate),
        _("none") if time_s is None else _("{seconds} s").format(seconds=number(time_s, 1)),
        _("none") if efficiency is None else percent(efficiency),
        _("none") if rate is None else _("{rate} bit/s").format(rate=number(rate, 2)),
    ]
