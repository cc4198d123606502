"""The target-reaching test: move a dot into a ring and relax there."""

import math
from collections.abc import Callable

import pygame

from clinic.records.reach import ReachResult
from game.overlays.coach import steady_notice, why_stopped
from game.overlays.electrodes import Electrodes
from game.overlays.notices import draw_banner, draw_pause
from game.overlays.parts import COLUMN, MARGIN, caption, card, dashboard, dial, draw_figure, hand, hand_cards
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


def _directions(reach: Reach) -> dict[Movement, str]:
    return {movement: _WAYS[way] for movement, way in reach.ways.items()}


class ReachIntroScreen(Screen):
    """The instructions, with a picture for each way that the dot can go."""

    def __init__(self, nav: Navigator, commands: Commands, start: Action, *, left_arm: bool) -> None:
        super().__init__(nav.pop)
        self.start, self.left_arm = start, left_arm
        self._protocol = Reach(commands)

    def draw(self, canvas: Canvas) -> None:
        ways = _directions(self._protocol)
        start = Button("Start", self.start, primary=True, icon=Icon.PLAY)
        body = page(canvas, "Reach test", self.back, start, note=f"{len(self._protocol.targets)} targets")
        body = canvas.paragraph(f"Move the dot into the ring, then relax there for {DWELL_S:g} second.", body)
        body = canvas.paragraph(f"Each ring waits {TIME_LIMIT_S:g} seconds. It is fine to miss some.", body)
        for movement, place in hand_cards(body.inset(0, 8), list(ways), 300):
            words, picture = card(canvas, place).cut_bottom(canvas.line_height(Style.STRONG))
            hand(canvas, picture, movement, self.left_arm)
            canvas.text(f"Dot goes {ways[movement]}", words, Style.STRONG, align="centre")


class ReachingScreen(Screen):
    """The test itself. `finished` gets the result of a whole one."""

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
        left, rest = dashboard(canvas).cut_left(COLUMN, MARGIN)
        right, stage = rest.cut_right(COLUMN, MARGIN)
        self._draw_field(canvas, stage)
        self._draw_left(canvas, left)
        self._draw_right(canvas, right)
        if pause := self.test.pause:
            leave = Button("Leave the test", self.nav.pop)
            buttons = [Button("Carry on", self.test.resume, primary=True, icon=Icon.PLAY), leave]
            if not pause.cause.resumable:
                buttons = [leave if pause.cause is Cause.FAILURE else Button("Menu", self.back)]
            draw_pause(canvas, stage, pause, *buttons)
        elif self._notice.value:
            # The banner keeps to the half of the field that the target is not in.
            target = self.test.reach.target
            place = stage.cut_bottom(100)[0] if target and target.y > 0 else stage
            draw_banner(canvas, place.inset(8), self._notice.value)

    def _draw_left(self, canvas: Canvas, box: Box) -> None:
        reach, movement = self.test.reach, self._advised.value
        title = "Get ready" if reach.target is None else "Stay there"
        if reach.target and movement is not Movement.REST:
            title = f"Go {_directions(reach)[movement]}"
        sign, box = box.cut_top(350, MARGIN)
        key = self.puppet.key_for(movement) if self.puppet else None
        draw_sign(canvas, sign, title, movement, reach.dwell, self.left_arm, key)
        if self.puppet:
            self.puppet.draw_pad(canvas, box.cut_top(2 * ROW + 6)[0], per_row=2)

    def _draw_right(self, canvas: Canvas, box: Box) -> None:
        reach = self.test.reach
        done, count = len(reach.outcomes), len(reach.targets)
        top, box = box.cut_top(3 * canvas.line_height(Style.SMALL) + 50, MARGIN)
        rest = caption(canvas, card(canvas, top), "Target", f"{min(done + 1, count)} of {count}")
        bar, rest = rest.cut_top(8, 6)
        progress(canvas, bar, done / count)
        rest = caption(canvas, rest, "Reached", str(sum(map(bool, reach.outcomes))))
        caption(canvas, rest, "Time left" if reach.target else "Starts in", f"{math.ceil(reach.left_s)} s")
        self.electrodes.draw(canvas, box.cut_top(self.electrodes.height(canvas))[0])
        Button("Pause", self.back, icon=Icon.PAUSE, mouse_only=True).draw(canvas, box.cut_bottom(ROW)[0])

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
            self.nav.tell("The test was not finished", "The signal ended first, so there is no result to keep.")


class ReachResultsScreen(Screen):
    """The figures of a test, beside those of the last one like it."""

    def __init__(self, nav: Navigator, result: ReachResult, last: ReachResult | None, *, chime: PlayChime) -> None:
        super().__init__(nav.pop)
        self.result, self.last = result, last
        chime(Chime.FINISH)

    def draw(self, canvas: Canvas) -> None:
        body = page(canvas, "Reach test", None, Button("Done", self.back, primary=True, icon=Icon.TICK))
        heading, body = body.middle(body.width, 320).cut_top(80)
        reached = round(self.result.completion_rate * self.result.targets)
        words = f"You reached {reached} of {self.result.targets} targets" if reached else "Thank you for trying"
        canvas.text(words, heading, Style.TITLE, canvas.palette.accent, align="centre")
        lines = canvas.line_height(Style.TITLE) + (2 if self.last else 1) * canvas.line_height(Style.SMALL)
        row, below = body.cut_top(lines + 36)
        names = ("Completed", "Time to reach", "Path efficiency", "Throughput")
        before = [f"Last time {value}" for value in _figures(self.last)] if self.last else [""] * len(names)
        for figure in zip(row.columns(len(names)), names, _figures(self.result), before, strict=True):
            draw_figure(canvas, *figure)
        meaning = "These go up and down from day to day. It takes weeks of tests to show a change."
        canvas.text(meaning, below, colour=canvas.palette.muted, align="centre")


def _figures(result: ReachResult) -> list[str]:
    values = (result.completion_rate, result.time_s, result.path_efficiency, result.throughput_bps)
    forms = ("{:.0%}", "{:.1f} s", "{:.0%}", "{:.2f} bit/s")
    return ["none" if value is None else form.format(value) for value, form in zip(values, forms, strict=True)]
