"""What is new on the journey: a stage as it begins, and a kind of stretch the first times that it comes."""

from clinic.records.journey import STAGES
from clinic.records.skills import Skill
from game.art.regions import LOOKS
from game.language import N_
from game.overlays.notices import Notice
from game.rules.journey.stages import JourneyStage
from game.rules.journey.world import JourneyWorld

STAGE_NEWS_S = 4.0

_LESSONS = {
    Skill.START: (N_("Overtake"), N_("Start promptly, before it pulls away.")),
    Skill.QUICK: (N_("Deliver"), N_("A short effort, then let go to throw the parcel.")),
    Skill.STEADY: (N_("Keep steady"), N_("An even effort keeps the trailer straight.")),
    Skill.RELEASE: (N_("Glide"), N_("Past the top, the car rolls while your hand is loose.")),
    Skill.GRADED: (N_("Follow"), N_("More effort or less, to stay inside the frame.")),
    Skill.SWITCH: (N_("Change over"), N_("One thing, then the other, without delay.")),
    Skill.QUIET: (N_("Gently across"), N_("Keep your other muscles soft, to stay off the rail.")),
}
_STEER = Notice("sign-fork", N_("Choose a way"), N_("Steer toward the sign that you like."))
_IN_TURN = Notice("sign-fork", N_("Choose a way"), N_("Set off while the sign that you like is lit."))


def stage_notice(stage: JourneyStage) -> Notice:
    if stage.number == STAGES + 1:
        return Notice("trophy", N_("You have made the whole journey"), N_("The road goes on, for as long as you like."))
    return Notice(f"region-{stage.region}", N_("Stage {number}"), LOOKS[stage.region].name, stage.number)


def lesson(world: JourneyWorld) -> Notice | None:
    task = world.attempt.task
    if world.fork and world.stage.number <= 2:
        return _IN_TURN if world.fork.in_turn else _STEER
    if task.skill and task.settled_s is None and world.ability.is_new(task.skill):
        return Notice(f"sign-{task.skill}", *_LESSONS[task.skill])
    return None
