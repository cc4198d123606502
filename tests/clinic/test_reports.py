import re
from datetime import timedelta
from html.parser import HTMLParser

import pytest

from clinic.records.clinical import ClinicalScore, Scale
from clinic.records.patients import Patient
from clinic.records.reach import ReachResult
from clinic.records.sessions import SessionEvent, SessionState
from clinic.reports import write_report
from clinic.screening import ChannelResult, Screening, Verdict
from clinic.store.log import Log
from clinic.words import percent
from hmi.decision import Adaptation, Change, Fault, Halt
from hmi.movements import MOVEMENTS
from hmi.signal import Origin, SignalInfo
from tests.clinic import scripted
from tests.clinic.scripted import FIRST_DAY, HOSTILE, Script, drive

REST, FLEXION, EXTENSION, *_ = MOVEMENTS


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.source, self.tags, self.attributes, self.text = path.read_text(encoding="utf-8"), set(), set(), ""
        self.feed(re.sub("<style.*?</style>", "", self.source, flags=re.DOTALL))
        self.text = " ".join(self.text.split())

    @property
    def opening(self):
        return re.findall("<p>(.*?)</p>", re.search('"opening">(.*?)</div>', self.source, re.DOTALL)[1])

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes |= {name for name, _ in attributes}
        self.text += " " * (tag != "bdi")

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def report(store, tmp_path):
    return lambda identifier: Page(write_report(store, identifier, tmp_path, FIRST_DAY.date() + timedelta(days=13)))


def test_a_session_report_gives_what_happened(store, report):
    script = Script(store, "P1").hold(FLEXION, 10, cue=FLEXION, fatigue=0.2, tired=True)
    script.answer(FLEXION, 10).answer(EXTENSION, 0, points=0).recorder.event(SessionEvent.COLLISION)
    script.hold(EXTENSION, 3, cue=FLEXION).hold(REST, 2, cue=FLEXION, halt=Halt.REJECTED)
    turn = Adaptation(3000, 0, Change.REALIGNED, 12, "the band has turned")
    script.hold(REST, 15, cue=REST, faults=(Fault.NONE, Fault.HUM), adaptations=[turn])
    store.rate(script.finish(score=42).id, 6)
    page = report(script.id)
    assert page.opening == [
        "The patient drove for 30 s and ended early, with 1 min prescribed, scoring 42 with 1 collision.",
        "Of 2 calls for a movement, 1 ended in a hold and a release.",
        "Judged against the cue, the decoder was wrong 18% of the time while holding steady and 0% of the time while"
        " changing movement.",
        "Note that electrode 2 gave trouble and the muscle showed signs of tiring.",
    ]
    for words in (
        "10 points earned",
        "6 of 10",
        "flexion 14% 64% 21%",
        "mains hum",
        "0:15 · Realigned: the band",
    ):
        assert words in page.text
    assert page.source.count("<svg") == 6
    assert "does not count" not in page.text


@pytest.mark.parametrize(("rate_hz", "blind"), [(200.0, True), (1000.0, False)])
def test_it_says_when_the_rate_is_too_low_for_fatigue_to_show(rate_hz, blind, store, report, monkeypatch):
    monkeypatch.setattr(scripted, "INFO", SignalInfo(rate_hz, 2))
    page = report(Script(store).hold(FLEXION, 3, fatigue=0.02).finish().id)
    assert ("At 200 Hz most of the EMG band is missing" in page.text) == blind
    assert ("sign of tiring was recorded" in page.opening[3]) != blind


def test_against_the_road_the_decoder_is_not_blamed_and_nearly_all_is_not_all(store, report):
    page = report(Script(store).hold(REST, 1, hint=FLEXION).hold(FLEXION, 20, hint=FLEXION).finish().id)
    assert "differed from the road" in page.opening[2] and "wrong" not in page.opening[2]
    assert [percent(share) for share in (0.003, 0.5, 0.996, 1)] == ["0.3%", "50%", "99.6%", "100%"]


def test_with_no_reference_it_gives_no_error_rate(store, report):
    page = report(Script(store).hold(FLEXION, 3).finish().id)
    assert "no error rate is given" in page.opening[2]
    assert "steady errors" not in page.text


def test_an_empty_interrupted_simulated_session_says_all_that(store, report):
    page = report(Script(store, origin=Origin.SIMULATOR).recorder.finish(SessionState.INTERRUPTED).id)
    assert "does not count toward their progress" in page.text
    assert (
        page.opening[0]
        == "A simulated arm drove for 0 s before the session was interrupted, scoring 0 with no collisions."
    )


def test_a_patient_report_follows_real_sessions_only_and_reads_no_signal(store, report, monkeypatch):
    for day, seconds in ((0, 1), (2, 1), (7, 3), (9, 3)):
        script = Script(store, "P1", day=day).hold(FLEXION, seconds, hint=FLEXION).hold(REST, 40, hint=REST)
        script.finish(difficulty=seconds / 10)
    for day, share in ((0, 0.5), (9, 0.75)):
        store.assessments.save_reach_test(
            "P1", Origin.DEVICE, ReachResult(share, 3, 0.8, share), FIRST_DAY + timedelta(days=day)
        )
    store.assessments.save_screening("P1", Origin.DEVICE, Screening((ChannelResult(0, Verdict.CANNOT_TELL),), 1))
    drive(store, "P1", Origin.FILE, day=3, score=9876, source="stroke.csv")
    store.assessments.save_reach_test("P1", Origin.SIMULATOR, ReachResult(1, 1, 1, 7.77))
    monkeypatch.delattr(Log, "_blocks")

    page = report("P1")

    first = page.text.split("The arm")[0]
    assert all(
        words in first for words in ("Too few sessions", "4 of 6 sessions due", "0.75 bit/s Too few for a trend")
    )
    assert "0.50" not in first and page.source.count("<svg") <= 10
    counted, apart = page.text.split("Simulator and recordings")
    assert all(words in apart and words not in counted for words in ("9,876", "stroke.csv", "7.77"))
    assert all(words in counted for words in ("against the road", "Cannot tell whether"))
    assert not re.search(r"""(href|src)="[^#]|url\((?!#|data:)""", page.source)


def test_the_first_page_has_what_people_entered_and_a_voided_session_shows_only_in_the_list(store, report):
    hurt, voided = drive(store, "P1"), drive(store, "P1", day=1)
    store.notes.set_goal("P1", "Open a jar")
    store.notes.add_score("P1", ClinicalScore(Scale.ASHWORTH, FIRST_DAY.date(), "1+"))
    store.notes.set_pain(hurt.id, 6)
    store.notes.set_pain(voided.id, 10)
    store.notes.set_note(voided.id, "Her son drove")
    store.notes.set_voided(voided.id, True)
    first, details = report("P1").text.split("The arm")
    for words in (
        "Goal Open a jar",
        "Modified Ashworth, 0 to 4 1+ on 2 March 2026",
        "Pain: 6 of 10 on 2 March",
        "1 drive",
    ):
        assert words in first
    assert f"{voided.id} voided" in details and "Her son drove" in details and "10 of 10" not in first
    assert "Voided. This session is kept" in report(voided.id).text


def test_a_change_of_prescription_is_marked(store, report):
    for day in range(4):
        drive(store, "P1", day=day, hold_s=2.5 if day < 2 else 4)
    text = report("P1").text
    assert text.count("New prescription.") == 1 and "╎ new prescription" in text and "recalibrated" not in text.lower()


def test_a_new_patient_has_a_report(store, report):
    store.add_patient(Patient("P1"))
    page = report("P1")
    assert "no progress to show" in page.text and "svg" not in page.tags


@pytest.mark.parametrize("text", [*HOSTILE, '"}</style><script>'])
def test_hostile_text_stays_text(store, report, tmp_path, text):
    store.add_patient(Patient(text, notes=f"note {text}"))
    session = Script(store, text, Origin.FILE, source=f"file {text}").recorder.finish()
    store.notes.set_goal(text, f"goal {text}")
    store.notes.set_note(session.id, f"remark {text}")
    pages = report(text), report(session.id)
    assert f"note {text}" in pages[0].text and f"goal {text}" in pages[0].text
    for page in pages:
        assert f"report {text}" in page.text
        assert f"file {text}" in page.text and f"remark {text}" in page.text
        assert not page.tags & {"script", "img"}
        assert "onerror" not in page.attributes
        assert page.source.count("</style>") == 1
    assert len(list(tmp_path.glob("*.html"))) == 2
