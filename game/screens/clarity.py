"""After a calibration: how well each movement can be told apart, and what to drive with."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from clinic.measures.arm import RELEASE, START
from clinic.records.patients import Side
from clinic.records.prescription import Prescription
from clinic.words import listed
from game.art.hands import NAMES
from game.overlays.parts import card, hand, hand_cards
from game.session.planning import Accept, clear_prescription
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Action
from game.ui.icons import Icon
from game.ui.navigator import Navigator
from game.ui.screen import Screen
from game.ui.theme import Style
from game.ui.widgets import ROW, Button, page, progress, remark
from hmi.movements import Movement
from hmi.profile import Profile
from hmi.profile.clarity import CLEAR, FAIR, clarity, is_noise


@dataclass(frozen=True)
class ClarityLinks:
    accept: Accept
    redo: Callable[[Movement | None], None]  # one movement, or all
    leave: Action


class ClarityScreen(Screen):
    """The default button is the sound choice: all of it, the part that is clear, or another try."""

    def __init__(
        self,
        nav: Navigator,
        profile: Profile,
        prescription: Prescription,
        side: Side,
        links: ClarityLinks,
        *,
        left_arm: bool,
    ) -> None:
        super().__init__(links.leave)
        self.nav, self.links, self.left_arm = nav, links, left_arm
        self.profile, self.prescription = profile, prescription
        self.noise, self.clear = is_noise(profile), clear_prescription(profile, prescription, side)

    def back(self) -> None:
        question = "The movements that you have just made will not be kept."
        self.nav.confirm("Leave without this calibration?", question, "Leave", self.links.leave, no="Stay")

    def draw(self, canvas: Canvas) -> None:
        body = page(canvas, "How clear each movement is", self.back, *self._buttons())
        if self.clear == self.prescription:
            body = remark(canvas, body, Icon.TICK, "The game could tell these movements apart.", canvas.palette.good)
        else:
            body = remark(canvas, body, Icon.WARNING, self._advice(), canvas.palette.accent)
        for movement, place in hand_cards(body, self.prescription.movements, 420):
            self._draw_verdict(canvas, card(canvas, place), movement)

    def _buttons(self) -> list[Button]:
        accept, again = partial(self.links.accept, self.profile), partial(self.links.redo, None)
        whole = partial(accept, self.prescription)
        if self.noise:
            return [Button("Redo all", again, primary=True)]
        if self.clear is None:
            return [Button("Use it anyway", whole), Button("Redo all", again, primary=True)]
        if self.clear == self.prescription:
            return [Button("Redo all", again), Button("Use this calibration", whole, primary=True, icon=Icon.TICK)]
        fewer = Button("Use the clear ones", partial(accept, self.clear), primary=True, icon=Icon.TICK)
        return [Button("Redo all", again), Button("Use all anyway", whole), fewer]

    def _advice(self) -> str:
        if self.noise:
            return "No movement could be told from rest. Check that the electrodes are over the muscles, and redo it."
        if self.clear is None:
            return "No movement is clear yet. Check the electrodes and redo it, or prescribe one muscle."
        names = listed([f"“{NAMES[each]}”" for each in self.clear.commands])
        return f"Some are hard to tell apart. Redo one, or drive with only {names}."

    def _draw_verdict(self, canvas: Canvas, box: Box, movement: Movement) -> None:
        palette, found = canvas.palette, clarity(self.profile, movement)
        verdict, colour = "Unclear", palette.bad
        if found.share >= FAIR and not self.noise:
            verdict, colour = ("Clear", palette.good) if found.share >= CLEAR else ("Fair", palette.accent)
        button, box = box.cut_bottom(ROW - 4, 6)
        if movement is not Movement.REST:
            Button("Redo", partial(self.links.redo, movement), name=f"Redo {movement}").draw(canvas, button)
        note, box = box.cut_bottom(2 * canvas.line_height(Style.SMALL), 6)
        if found.share < CLEAR and found.looks_like:
            words = f"Looks like {NAMES[found.looks_like].lower()}"
        else:
            words = self._times(movement)
        canvas.text(words, note, Style.SMALL, palette.muted, align="centre")
        bar, box = box.cut_bottom(8, 6)
        progress(canvas, bar, found.share, colour)
        figure, box = box.cut_bottom(canvas.line_height(Style.STRONG), 2)
        canvas.text(f"{verdict}: {found.share:.0%}", figure, Style.STRONG, colour, align="centre")
        name, picture = box.cut_bottom(canvas.line_height(Style.LABEL), 2)
        canvas.text(NAMES[movement], name, Style.LABEL, align="centre")
        hand(canvas, picture, movement, self.left_arm)

    def _times(self, movement: Movement) -> str:
        found = self.profile.arm.get(movement)
        return "\n".join(f"{each.title} {each.cell(found)}" for each in (START, RELEASE)) if found else ""
