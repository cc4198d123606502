"""What to tell the patient during a drive, and when to keep quiet."""

from game.language import N_, _
from game.overlays.news import STAGE_NEWS_S, lesson, stage_notice
from game.overlays.notices import Notice
from game.overlays.steady import Steady
from game.rules.journey.world import JourneyWorld
from game.rules.world import FATIGUE_REST_GAP_S, Phase, WorldEvent
from game.session.live import LiveDrive
from game.session.pauses import Cause
from game.sound import Chime
from game.ui.icons import Icon
from hmi.decision import Change, Decision, Halt

CHEER_S = 1.5
CHEERED_RUN = 5
PRAISE_EVERY = 3  # stars; praise for each would soon mean nothing
LEARNED_S = 3.0
LEARNED_EVERY_S = 20.0  # it learns far more often than is worth saying
UNHURRIED_S = 1.0
PROMPT_BY_S = 5.0  # an arm that was stuck last time has the longest wait, and needs the prompt most
OFFER_S = 12.0
OFFER_EVERY_S = 60.0  # an offer that is ignored must not hide the road for good

WARM_UP = Notice(Icon.WHEEL, N_("Warm-up"), N_("Just copy each picture."))
ONCE_MORE = Notice(Icon.AGAIN, N_("Once more"), N_("Copy this again, then you are off."))
TIRED = Notice(Icon.RELAX, N_("Your arm is getting tired"), N_("A short rest will help."))
LOST = Notice(Icon.WARNING, N_("Your signal has changed"), N_("A short recalibration should put it right."))
LET_GO = Notice("let-go", N_("Let your hand go loose"), N_("There is no hurry. Breathe out slowly."))
UNSAVED = Notice(Icon.WARNING, N_("This drive is not being saved"))
_ADVICE = {
    None: N_("The car waits until it is back."),
    Halt.GAP: N_("The car waits until it is back."),
    Halt.REJECTED: N_("Relax, then try again."),
    Halt.SENSORS: N_("The car waits until they settle."),
}
_CHIMES = {
    WorldEvent.HIT_OBSTACLE: Chime.BUMP,
    WorldEvent.HIT_BORDER: Chime.BUMP,
    WorldEvent.STAR: Chime.STAR,
    WorldEvent.REPETITION: Chime.POINT,
    WorldEvent.STAGE: Chime.FINISH,
    WorldEvent.REST_BEGAN: Chime.RELAX,
    WorldEvent.REST_ENDED: Chime.MOVE,
}
_PRAISE = (N_("Well done"), N_("Nicely held"), N_("Good"), N_("Smoothly done"))


def why_stopped(doubt: str | None, decision: Decision | None) -> Notice | None:
    return Notice(Icon.WARNING, doubt, _ADVICE[decision.halt if decision else None]) if doubt else None


def steady_notice() -> Steady[Notice | None]:
    """A guard that acts for a moment between two movements is not worth a banner."""
    return Steady(None, 0.35, 1.5)


class Coach:
    """Chooses the notice, the cheer and the chimes for each frame of a drive."""

    def __init__(self, drive: LiveDrive) -> None:
        self._drive = drive
        self._notice = steady_notice()
        self._time_s = 0.0
        self._cheer, self._cheered_s = "", -CHEER_S
        self._learned_s = -LEARNED_EVERY_S
        self._rested_s = -FATIGUE_REST_GAP_S
        self._streak = 0  # that was last cheered
        self._stage: tuple[int, float] | None = None  # its number, and when the car came into it
        self._since_s: dict[Notice, float] = {}

    @property
    def notice(self) -> Notice | None:
        return self._notice.value

    @property
    def cheer(self) -> str | None:
        return self._cheer if self._time_s - self._cheered_s < CHEER_S else None

    @property
    def learned(self) -> bool:
        return self._time_s - self._learned_s < LEARNED_S

    @property
    def tired(self) -> bool:
        latest = self._drive.decision or self._drive.recent.decision
        return latest is not None and latest.tired

    def update(self, events: list[WorldEvent], elapsed_s: float) -> list[Chime]:
        """Returns what should be heard."""
        self._time_s += elapsed_s
        world, recent = self._drive.world, self._drive.recent
        pause = self._drive.pause
        if self.tired and (world.phase is Phase.RESTING or (pause and pause.cause is Cause.PLAYER)):
            self._rested_s = self._time_s
        self._notice.update(self._most_pressing(), elapsed_s)
        for event in events:
            if (
                event is WorldEvent.STAR
                and world.streak != self._streak
                and world.streak % CHEERED_RUN == 0 < world.streak
            ):
                self._streak = world.streak
                self._say(_("{count} in a row").format(count=world.streak))
            elif event is WorldEvent.STAR and world.exercise.stars % PRAISE_EVERY == 1:
                self._say(_(_PRAISE[world.exercise.stars % len(_PRAISE)]))
            elif event is WorldEvent.REPETITION:
                self._say(_("That counts"))
        for latest in recent.adaptations[-1:]:
            news = latest.change in (Change.LEARNED, Change.REALIGNED) and recent.age_s(latest) < 1
            if news and self._time_s - self._learned_s > LEARNED_EVERY_S:
                self._learned_s = self._time_s
        return [_CHIMES[event] for event in events if event in _CHIMES]

    def _say(self, words: str) -> None:
        self._cheer, self._cheered_s = words, self._time_s

    def _most_pressing(self) -> Notice | None:
        drive = self._drive
        lost = self._offer(LOST, drive.recent.lost)
        # Fatigue can outlast a rest, and someone who has just had one must not be told to have another.
        rest_is_due = self.tired and self._time_s - self._rested_s > FATIGUE_REST_GAP_S
        tired = self._offer(TIRED, rest_is_due, every_s=FATIGUE_REST_GAP_S)
        unsaved = self._offer(UNSAVED, drive.store_problem is not None)
        warm_up = (ONCE_MORE if drive.asked_again else WARM_UP) if drive.world.phase is Phase.WARM_UP else None
        return self._let_go() or lost or self._why_stopped() or tired or unsaved or warm_up or self._news()

    def _news(self) -> Notice | None:
        world = self._drive.world
        if not isinstance(world, JourneyWorld):
            return None
        if self._stage is None or self._stage[0] != world.stage.number:
            self._stage = world.stage.number, world.time_s
        return stage_notice(world.stage) if world.time_s - self._stage[1] < STAGE_NEWS_S else lesson(world)

    def _why_stopped(self) -> Notice | None:
        """A warm-up may ask for a movement that the decoder was never meant to recognise."""
        drive, world = self._drive, self._drive.world
        refused = drive.decision is not None and drive.decision.halt is Halt.REJECTED
        if refused and world.phase is Phase.WARM_UP and drive.plan.only_measured:
            return None
        return why_stopped(drive.doubt, drive.decision)

    def _let_go(self) -> Notice | None:
        """Once the arm has had its own usual time, and is still tense."""
        world = self._drive.world
        waiting = world.exercise.letting_go
        late = waiting and waiting.stuck and waiting.elapsed_s > min(world.timing.release_s + UNHURRIED_S, PROMPT_BY_S)
        return LET_GO if late else None

    def _offer(self, notice: Notice, applies: bool, every_s: float = OFFER_EVERY_S) -> Notice | None:
        if not applies:
            self._since_s.pop(notice, None)
            return None
        waited_s = self._time_s - self._since_s.setdefault(notice, self._time_s)
        return notice if waited_s % every_s < OFFER_S else None
