"""The therapist's view: every trace with its trust, the class probabilities, and what adaptation is doing."""

from game.overlays.electrodes import Electrodes
from game.overlays.kept import Kept
from game.overlays.parts import caption, card, countdown
from game.overlays.steady import Steady
from game.session.drive import Drive
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.theme import Style
from game.ui.widgets import progress
from hmi.decision import Change, Decision

_CHANGES = {
    Change.LEARNED: "learned new samples",
    Change.REALIGNED: "followed the electrodes",
    Change.REVERTED: "undid an update",
    Change.CHANNELS: "changed channels",
    Change.LOST: "cannot recover",
    Change.FOUND: "recovered",
}


class TherapistView:
    """Draws the traces, the probabilities and the adaptations of a drive."""

    def __init__(self, drive: Drive, electrodes: Electrodes) -> None:
        self._drive, self._electrodes = drive, electrodes
        self._figures: Steady[Decision | None] = Steady(None, 0.0, 0.35)
        self._kept = Kept()

    def update(self, decision: Decision | None, elapsed_s: float) -> None:
        self._figures.update(decision, elapsed_s)

    def draw(self, canvas: Canvas, box: Box) -> None:
        world, line = self._drive.world, canvas.line_height(Style.SMALL)
        standing = f"Score {world.score:,} · difficulty {world.difficulty:.0%}"
        rest = caption(canvas, card(canvas, box), standing, countdown(world.left_s))
        rest = self._electrodes.draw_heading(canvas, rest)
        below = (len(self._drive.plan.profile.movements) + 4) * line + 20
        grid, rest = rest.cut_top(min(rest.height - below, 1.6 * self._electrodes.rows_height()), 6)
        self._electrodes.draw_rows(canvas, grid, detailed=True)
        self._kept.draw(
            canvas, rest, self._figures.value, lambda: self._draw_adaptation(canvas, self._draw_classes(canvas, rest))
        )

    def _draw_classes(self, canvas: Canvas, box: Box) -> Box:
        decision, palette = self._figures.value, canvas.palette
        fall = "" if decision is None or decision.fatigue is None else f" · freq. {-decision.fatigue:+.0%}"
        box = caption(canvas, box, "Probabilities", f"level {decision.level:.1f}{fall}" if decision else "")
        for movement in self._drive.plan.profile.movements:
            row, box = box.cut_top(canvas.line_height(Style.SMALL), 0)
            name, row = row.cut_left(canvas.text_width("Adduction", Style.LABEL) + 2)
            figure, row = row.cut_right(canvas.text_width("100%", Style.SMALL))
            chosen = decision is not None and decision.halt is None and decision.movement is movement
            canvas.text(movement.capitalize(), name, Style.LABEL if chosen else Style.SMALL)
            share = round(decision.probabilities[movement.code], 2) if decision else 0.0
            progress(canvas, row.middle(row.width, 8), share)
            canvas.text(f"{share:.0%}", figure, Style.SMALL, palette.muted, align="right")
        return box.cut_top(0, 6)[1]

    def _draw_adaptation(self, canvas: Canvas, box: Box) -> None:
        recent, line = self._drive.recent, canvas.line_height(Style.SMALL)
        box = caption(canvas, box, f"Adapting: {self._drive.plan.adapt}", f"{recent.samples_learned:,} learned")
        latest = recent.adaptations[::-1][: int((box.height + 1) / line)]
        for adaptation, row in zip(latest, box.rows(len(latest), 0, height=line), strict=True):
            words = adaptation.detail or _CHANGES[adaptation.change]
            if adaptation.change is Change.LEARNED:
                words = f"learned {adaptation.samples_learned} samples"
            canvas.text(f"{recent.age_s(adaptation):.0f} s ago: {words}", row, Style.SMALL, elide=True)
