from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pygame
import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.overlays.kept import Kept
from game.overlays.puppet import arrows_for
from game.overlays.response import fatigue_words
from game.overlays.steady import Steady
from game.overlays.traces import Traces
from game.preferences import Preferences
from game.session.recent import Recent
from game.ui.box import Box
from game.ui.canvas import Canvas
from game.ui.focus import Focus
from hmi.decision import Output
from hmi.movements import MOVEMENTS, Command
from hmi.signal import Chunk, SignalInfo

BOX = Box(0, 0, 120, 40)


def blank(**preferences):
    return Canvas(pygame.Surface((1024, 600)), Preferences(**preferences), Focus())


@given(st.lists(st.integers(0, 2), min_size=30, max_size=200))
def test_a_steady_value_cannot_flicker_and_always_catches_up(values):
    steady, shown = Steady(0, 0.05, 0.35), []
    for value in values + values[-1:] * 30:
        steady.update(value, 1 / 60)
        shown.append(steady.value)
    changes = [frame for frame, (before, after) in enumerate(pairwise(shown)) if before != after]
    assert all(later - earlier > 20 for earlier, later in pairwise(changes)) and shown[-1] == values[-1]


@given(st.dictionaries(st.sampled_from(MOVEMENTS[1:]), st.sampled_from(Command), min_size=1))
def test_every_prescribed_movement_has_an_arrow(commands):
    arrows = arrows_for(commands)
    assert sorted(arrows.values()) == sorted(commands)
    if Command.LEFT in commands.values():
        assert commands[arrows[pygame.K_LEFT]] is Command.LEFT


@pytest.mark.parametrize(
    ("info", "fall", "words"),
    [
        (SignalInfo(1000, 4), None, "Measuring"),
        (SignalInfo(1000, 4), 0.02, "Low"),
        (SignalInfo(200, 8), 0.02, "Hard to tell"),
        (SignalInfo(200, 8), 0.12, "Rising"),
        (SignalInfo(1000, 1, envelope=True), None, "Cannot tell"),
    ],
)
def test_fatigue_is_called_low_only_where_it_could_be_seen(info, fall, words):
    assert fatigue_words(SimpleNamespace(fatigue=fall, tired=False), info) == words


def test_a_kept_card_is_drawn_again_only_when_something_changes():
    kept, drawn = Kept(), []

    def frame(canvas, words):
        kept.draw(canvas, BOX, words, lambda: drawn.append(canvas.text(words, BOX)))
        return pygame.image.tobytes(canvas.surface, "RGB"), canvas.written

    assert frame(blank(), "one") == frame(blank(), "one") and len(drawn) == 1
    assert frame(blank(), "two") != frame(blank(large_text=True), "two") and len(drawn) == 3


@pytest.mark.parametrize(("rate_hz", "unit"), [(100, 1e-6), (1259.26, 1.0), (10_000, 1e4)])
def test_a_trace_shows_a_burst_and_a_gap_in_any_unit(rate_hz, unit):
    recent, second = Recent(SignalInfo(rate_hz, 1)), round(rate_hz)
    emg = np.random.default_rng(0).normal(size=(4 * second, 1)) * np.repeat([1, 20, np.nan, 1], second)[:, None]
    recent.add(Chunk(unit * (emg + 500)), Output([], []))
    traces, canvas = Traces(recent), blank()
    traces.update()
    traces.draw(canvas, BOX, 0, (255, 255, 255))
    ink = pygame.surfarray.array_red(canvas.surface)[:120].sum(axis=1) / 255
    rest, burst, gap = (ink[start + 8 : start + 22].mean() for start in (0, 30, 60))
    assert gap == 0 and 1 < rest < burst / 3


def test_a_hold_that_fills_the_trace_does_not_flatten_it():
    recent, random, canvas = Recent(SignalInfo(1000, 1)), np.random.default_rng(0), blank()
    traces = Traces(recent)
    for size in [1] * 2 + [20] * 6:
        recent.add(Chunk(random.normal(0, size, (1000, 1))), Output([], []))
        traces.update()
    traces.draw(canvas, BOX, 0, (255, 255, 255))
    assert pygame.surfarray.array_red(canvas.surface)[:120].sum(axis=1).mean() / 255 > BOX.height / 3
