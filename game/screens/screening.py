"""Can this arm train? The guided screening, and what it found."""

import io
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import pygame

from clinic import words
from clinic.records.patients import Patient
from clinic.screening import GUIDED, Protocol, Screening, Verdict
from clinic.screening.result import PDSR_MEANS
from clinic.screening.suggestion import suggested
from clinic.store import Store
from game.art.hands import NAMES, pictures_left_arm
from game.overlays.parts import hand
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.job import Job
from game.ui.navigator import Navigator
from game.ui.pages import Pages
from game.ui.screen import Screen
from game.ui.theme import Palette, Style
from game.ui.widgets import ROW, Button, button_row, choice, page, remark
from hmi.movements import Movement

PROTOCOLS = {
    GUIDED: "All four",
    replace(GUIDED, movements=(Movement.EXTENSION, Movement.FLEXION)): "Extension and flexion",
    **{replace(GUIDED, movements=(movement,)): f"{movement.title()} only" for movement in GUIDED.movements},
}
PURPOSE = (
    "This finds out whether the forearm has enough muscle activity to train with, and in which movements. "
    "Ask the patient to try each one when it is shown, even if the hand does not move, and to let go in between."
)


class ScreeningScreen(Screen):
    """What a screening is, and a choice of the movements to screen."""

    def __init__(self, nav: Navigator, patient: Patient, start: Callable[[Protocol], None], *, from_file: bool) -> None:
        super().__init__(nav.pop)
        self.patient, self.start, self.from_file = patient, start, from_file
        self.protocol: Protocol = GUIDED

    def draw(self, canvas: Canvas) -> None:
        start = Button("Start", partial(self.start, self.protocol), primary=True, icon=Icon.PLAY)
        body = canvas.paragraph(PURPOSE, page(canvas, "Screening", self.back, start, note=self.patient.id), gap=18)
        row, body = body.cut_top(ROW, 18)
        if self.from_file:
            canvas.text("The recording's own labels give the trials.", row, colour=canvas.palette.muted)
            return
        picker, length = row.shares(1.25, 1, gap=20)
        choice(canvas, picker, "Movements", PROTOCOLS, self.protocol, partial(setattr, self, "protocol"))
        summary = f"{self.protocol.trials} attempts, {words.duration(self.protocol.seconds)}"
        canvas.text(summary, length, colour=canvas.palette.muted)
        movements = self.protocol.movements
        cards = body.middle(body.width * len(movements) / 4, body.height).columns(len(movements))
        for movement, card in zip(movements, cards, strict=True):
            canvas.panel(card)
            name, picture = card.inset(10).cut_bottom(canvas.line_height(), 4)
            hand(canvas, picture, movement, pictures_left_arm(self.patient))
            canvas.text(NAMES[movement], name, align="centre")


class FindingsScreen(Screen):
    """The verdict, the advice and the plot. The plot waits for `compiled`, since two threads importing can clash."""

    def __init__(
        self,
        nav: Navigator,
        store: Store,
        patient: Patient,
        screening: Screening,
        compiled: Job[None],
        *,
        again: Action,
        list_channels: Action,
    ) -> None:
        super().__init__(nav.pop)
        self.store, self.patient, self.screening, self.compiled = store, patient, screening, compiled
        self.again, self.list_channels = again, list_channels
        self.plot: pygame.Surface | None = None
        self._plotted: tuple[tuple[int, int], Palette] | None = None
        self._plotting: Job[pygame.Surface] | None = None

    def draw(self, canvas: Canvas) -> None:
        palette, screening = canvas.palette, self.screening
        buttons = [
            Button("Screen again", self.again),
            Button("Each channel", self.list_channels),
            Button("Done", self.back, not screening.sufficient),
        ]
        buttons += [Button("Prescribe this", self._adopt, primary=True, icon=Icon.TICK)] if screening.sufficient else []
        body = page(canvas, "Screening", self.back, *buttons, note=self.patient.id)
        icon, colour = (Icon.TICK, palette.good) if screening.sufficient else (Icon.WARNING, palette.accent)
        body = remark(canvas, body, icon, screening.headline, colour, Style.HEADING)
        self._draw_plot(canvas, _explain_pdsr(canvas, canvas.paragraph(screening.advice, body, gap=12)))

    def _draw_plot(self, canvas: Canvas, box: Box) -> None:
        """Drawn on a thread at the window's own pixels, and again if those change."""
        canvas.panel(box)
        wanted = (canvas.pixels(box.inset(10)).size, canvas.palette)
        if self._plotting and self._plotting.done:
            self.plot, self._plotting = self._plotting.result(), None
        if self._plotting is None and wanted != self._plotted:
            self._plotted, self._plotting = wanted, Job(partial(self._render, *wanted))
        if self.plot and self.plot.size == wanted[0]:
            canvas.picture(self.plot, box)
        else:
            canvas.text("Drawing the plot…", box, colour=canvas.palette.muted, align="centre")

    def _render(self, size_px: tuple[int, int], palette: Palette) -> pygame.Surface:
        self.compiled.result()
        from clinic.screening.plot import Colours, png  # brings matplotlib, which the home screen cannot wait for

        colours = (f"#{bytes(colour).hex()}" for colour in (palette.panel, palette.text, palette.muted, palette.teal))
        return pygame.image.load(io.BytesIO(png(self.screening, size_px, Colours(*colours))))

    def _adopt(self) -> None:
        store, patient = self.store, self.patient
        store.prescribe(patient.id, suggested(store.prescription(patient.id), self.screening, patient.side))
        self.leave()


class ChannelsScreen(Screen):
    """The verdict on each channel, in words."""

    def __init__(self, nav: Navigator, screening: Screening) -> None:
        super().__init__(nav.pop)
        self.screening, self.pages = screening, Pages()

    def handle(self, event: pygame.Event) -> bool:
        return self.pages.handle(event)

    def draw(self, canvas: Canvas) -> None:
        palette = canvas.palette
        footer, body = page(canvas, "Each channel", self.back).cut_bottom(ROW)
        for result, row in self.pages.place(self.screening.channels, _explain_pdsr(canvas, body).rows(8, 4)):
            icon, colour = (
                (Icon.TICK, palette.good) if result.verdict is Verdict.ENOUGH else (Icon.CROSS, palette.muted)
            )
            canvas.panel(row)
            line = row.inset(14, (row.height - canvas.line_height(Style.SMALL)) / 2)
            remark(canvas, line, icon, result.sentence, colour, Style.SMALL)
        self.pages.draw(canvas, footer)
        button_row(canvas, footer, Button("Done", self.back, primary=True))


def _explain_pdsr(canvas: Canvas, box: Box) -> Box:
    """At the foot of `box`. Returns what remains above."""
    foot, box = box.cut_bottom(canvas.text_height(PDSR_MEANS, box.width, Style.SMALL), 6)
    canvas.text(PDSR_MEANS, foot, Style.SMALL, canvas.palette.muted)
    return box
