"""Zero, direction and range for each axis of a goniometer, and the angle at which a movement counts."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from devices.catalog import DeviceSetup, discover
from devices.goniometer import Goniometer, fit
from game.connection import Connection
from game.connector import Connector
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.entry import TextEntry
from game.ui.icons import Icon
from game.ui.job import Job
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, choice, page, progress
from hmi.movements import MOVEMENTS
from hmi.signal import ANGLE_THRESHOLD_DEG, Origin, Recording

PURPOSE = (
    "A goniometer is optional. Strap it across the wrist and start: the wrist is held straight, "
    "then bent as far as is comfortable each way. Help the hand if need be."
)
SPANS: dict[float | None, str] = {
    None: "Degrees",
    **{float(span): f"Raw, {span}° in all" for span in range(20, 165, 5)},
}
FULL_BAR_DEG = 70.0


@dataclass(frozen=True)
class PrescribedAngle:
    """The bend from which a patient's movement counts, and the way to change it."""

    threshold_deg: float
    save: Callable[[float], None]


class GoniometerScreen(Screen):
    """Where the readings come from, then the ranges that they showed. With no patient, nothing is `prescribed`."""

    def __init__(
        self,
        nav: Navigator,
        connector: Connector,
        connection: Connection,
        record_poses: Callable[[Connection, Callable[[Recording], object]], None],
        prescribed: PrescribedAngle | None,
    ) -> None:
        super().__init__(nav.pop)
        self.nav, self.connector, self.record_poses, self.prescribed = nav, connector, record_poses, prescribed
        self.setup, self.origin = connection.setup, connection.origin
        self.settled = connection.setup
        goniometer = connection.setup.goniometer
        self.fitted = goniometer if goniometer and goniometer.ranges_deg else None
        self.span_deg: float | None = None
        self.angles_deg = np.zeros(2)
        self.threshold_deg = prescribed.threshold_deg if prescribed else ANGLE_THRESHOLD_DEG
        self._ports = Job(discover)

    def back(self) -> None:
        """An abandoned set-up leaves raw readings flowing, or no signal at all, so put things back as they were."""
        self.nav.pop()
        if self.connector.connection is None or self.connector.connection.setup != self.settled:
            self.connector.connect(self.settled)

    def update(self, elapsed_s: float) -> None:
        connection = self.connector.connection
        if connection and (chunk := connection.stream.drain()) and chunk.angles_deg is not None:
            self.angles_deg = np.nan_to_num(chunk.angles_deg[-1])

    def draw(self, canvas: Canvas) -> None:
        if self.fitted:
            done = Button("Done", self._finish, primary=True, icon=Icon.TICK)
            self._draw_ranges(canvas, page(canvas, "Goniometer", self.back, Button("Set up again", self._forget), done))
            return
        buttons = [Button("Name the columns", self._ask_for_columns)] if self.origin is Origin.DEVICE else []
        body = page(canvas, "Goniometer", self.back, *buttons, Button("Start", self._start, True, Icon.PLAY))
        first, second = (
            row.shares(1.5, 1, gap=20) for row in canvas.paragraph(PURPOSE, body, gap=24).rows(2, height=76)
        )
        port = self.setup.goniometer_port
        choice(
            canvas, first[0], "Readings come from", self._sources(), port, lambda to: self._change(goniometer_port=to)
        )
        choice(canvas, second[0], "Readings are", SPANS, self.span_deg, partial(setattr, self, "span_deg"))
        columns = " and ".join(map(str, self.setup.angle_columns))
        where = f"In columns {columns} of each line." if columns else "With the EMG, or from a board on its own port."
        canvas.text(where, first[1], Style.SMALL, canvas.palette.muted)
        scale = "For volts or counts, measure the angle from full extension to full flexion."
        canvas.text(scale, second[1], Style.SMALL, canvas.palette.muted)

    def _draw_ranges(self, canvas: Canvas, body: Box) -> None:
        palette, ranges_deg = canvas.palette, self.fitted.ranges_deg if self.fitted else {}
        row, body = body.cut_bottom(ROW + 8, 16)
        canvas.panel(body)
        flexion, abduction = self.angles_deg.tolist()
        lanes = canvas.paragraph("Move the wrist: each bar should pass its mark.", body.inset(20, 16)).rows(4)
        for movement, now_deg, lane in zip(
            MOVEMENTS[1:], (flexion, -flexion, abduction, -abduction), lanes, strict=True
        ):
            name, bar, reached = lane.shares(1, 3, 1.6, gap=20)
            canvas.text(movement.title(), name, Style.STRONG)
            bar = bar.middle(bar.width, 16)
            progress(canvas, bar, now_deg / FULL_BAR_DEG, palette.good if now_deg >= self.threshold_deg else None)
            mark = Box(bar.x + bar.width * self.threshold_deg / FULL_BAR_DEG, bar.y - 7, 3, 30)
            canvas.panel(mark, palette.text, 1.5)
            range_deg = ranges_deg.get(movement)
            short = range_deg is not None and range_deg < self.threshold_deg
            said = "Not measured" if range_deg is None else f"Reaches {'only ' * short}{range_deg:.0f}°"
            canvas.text(said, reached, colour=palette.accent if short else palette.muted)
        picker, hint = row.shares(1.3, 1, gap=20)
        if self.prescribed:
            steps = {value: f"{value:g}°" for value in sorted({*map(float, range(3, 31)), self.threshold_deg})}
            change = partial(setattr, self, "threshold_deg")
            choice(canvas, picker, "A movement counts from", steps, self.threshold_deg, change)
            canvas.text("Lower it for a stiff wrist.", hint, Style.SMALL, palette.muted)
        else:
            canvas.text("The mark is set for each patient, in their prescription.", row, colour=palette.muted)

    def _sources(self) -> dict[str | None, str]:
        found = [DeviceSetup(each.spec) for each in self._ports.result()] if self._ports.done else []
        ports = {each.target for each in found if each.kind == "serial" and each.spec != self.setup.spec}
        ports = ports if self.origin is Origin.DEVICE else set()
        ports |= {self.setup.goniometer_port} if self.setup.goniometer_port else set()
        return {None: "The EMG device", **{port: port.rpartition("/")[2][-14:] for port in sorted(ports)}}

    def _change(self, goniometer_port: str | None) -> None:
        self.setup = replace(self.setup, goniometer_port=goniometer_port)

    def _ask_for_columns(self) -> None:
        def accept(text: str) -> None:
            columns = DeviceSetup(f"serial,angles={text.strip()}").expanded().angle_columns if text.strip() else ()
            self.setup = replace(self.setup, angle_columns=columns)

        hint = "For a board that prints no names: the flexion column, then the abduction column, as in 5+6."
        now = "+".join(map(str, self.setup.angle_columns))
        self.nav.push(TextEntry(self.nav, "Goniometer columns", hint, now, accept))

    def _start(self) -> None:
        self.connector.connect(replace(self.setup, goniometer=None), lambda raw: self.record_poses(raw, self._fit))

    def _fit(self, poses: Recording) -> None:
        goniometer = fit(poses, flexion_span_deg=self.span_deg)
        self.connector.connect(replace(self.setup, goniometer=goniometer), partial(self._show, goniometer))

    def _show(self, goniometer: Goniometer, connection: Connection) -> None:
        self.fitted, self.settled = goniometer, connection.setup
        self.threshold_deg = goniometer.suggested_threshold_deg if self.prescribed else ANGLE_THRESHOLD_DEG
        self.focus.reset()

    def _forget(self) -> None:
        self.fitted = None
        self.focus.reset()

    def _finish(self) -> None:
        if self.prescribed:
            self.prescribed.save(self.threshold_deg)
        self.nav.pop()
