import json
from datetime import date

import pytest

from clinic.export.folders import export
from clinic.export.parts import Part
from clinic.records.clinical import ClinicalScore, Scale
from hmi.errors import InputError
from tests.clinic.scripted import drive

DAY = date(2026, 3, 2)


def test_each_remark_leaves_the_others_alone(store):
    session = drive(store, "P1")
    store.notes.set_pain(session.id, 4)
    store.notes.set_note(session.id, " Sore\r\nelbow ")
    store.notes.set_voided(session.id, True)
    store.notes.set_pain(session.id, 2)
    found = store.session(session.id)
    assert (found.pain, found.note, found.voided) == (2, "Sore\nelbow", True)


def test_a_second_score_on_one_day_corrects_the_first(store):
    store.ensure_patient("P1")
    for grade in ("13", "31"):
        store.notes.add_score("P1", ClinicalScore(Scale.ARAT, DAY, grade))
    assert store.notes.scores("P1") == [ClinicalScore(Scale.ARAT, DAY, "31")]


@pytest.mark.parametrize(("scale", "grade"), [(Scale.ARAT, "58"), (Scale.FUGL_MEYER, "-1"), (Scale.ASHWORTH, "2+")])
def test_a_score_off_its_scale_is_refused(scale, grade):
    with pytest.raises(InputError, match="has no score"):
        ClinicalScore(scale, DAY, grade)


@pytest.mark.parametrize("goal", ["x" * 301, "bell\a"])
def test_a_goal_that_cannot_be_shown_is_refused_and_the_old_one_stays(store, goal):
    store.notes.set_goal(store.ensure_patient("P1").id, "Hold a cup")
    with pytest.raises(InputError, match="The goal cannot"):
        store.notes.set_goal("P1", goal)
    assert store.notes.goal("P1") == "Hold a cup"


def test_they_are_exported_and_go_with_the_patient(store, tmp_path):
    store.notes.set_note(drive(store, "P1").id, "=a secret note")
    store.notes.set_goal("P1", "a secret goal")
    store.notes.add_score("P1", ClinicalScore(Scale.ASHWORTH, DAY, "1+"))
    folder = export(store, "P1", tmp_path, print, [Part.SETUP, Part.SUMMARIES, Part.DECISIONS])
    record = json.loads((folder / "patient.json").read_text("utf-8"))
    assert record["goal"] == "a secret goal"
    assert record["clinical_scores"] == [{"scale": "ashworth", "taken": "2026-03-02", "grade": "1+"}]
    assert "'=a secret note" in (folder / "sessions.csv").read_text("utf-8")
    assert next(folder.rglob("answers.csv")).read_text("utf-8").count("flexion") == 5
    store.delete_patient("P1")
    assert not any(b"a secret" in path.read_bytes() for path in store.folder.glob("records.*"))
