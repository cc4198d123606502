"""The report of a patient across days: a first page to read in a minute, and then the details."""

from contextlib import suppress
from datetime import date

from markupsafe import Markup

from clinic.measures.arm import MEASURES
from clinic.measures.changes import changes
from clinic.measures.overview import Overview
from clinic.records.clinical import Scale
from clinic.records.patients import Patient
from clinic.reports.page import render
from clinic.reports.patient_charts import PatientCharts
from clinic.screening import plot as screening_plot
from clinic.screening.result import PDSR_MEANS
from clinic.store import Store
from hmi.arm.measures import ArmMeasures
from hmi.errors import InputError
from hmi.signal import Origin

MOST_ROWS = 60  # of a table of sessions; the export has them all


def patient_page(store: Store, patient: Patient, today: date) -> str:
    history = sorted(store.history(patient.id), key=lambda entry: entry[0].started)
    tests, prescription = store.assessments.reach_tests(patient.id), store.prescription_or_last(patient.id)
    overview = Overview.of(history, tests, prescription, today)
    screenings = {}
    for origin, (taken, screening) in {
        on: (at, each) for at, on, each in store.assessments.screenings(patient.id)
    }.items():
        with store.damage.skipping(f"a screening of {patient.id}"):
            screenings[origin] = taken, screening, Markup(screening_plot.svg(screening))
    scores = store.notes.scores(patient.id)
    return render(
        "patient.html",
        today=today,
        patient=patient,
        prescription=prescription,
        overview=overview,
        at_home=sum(session.at_home for session, _ in overview.history),
        goal=store.notes.goal(patient.id),
        scores={scale: found for scale in Scale if (found := [each for each in scores if each.scale is scale])},
        measures=MEASURES,
        latest_arm={each.movement: each.latest for each in overview.movements if each.latest},
        calibrated_arm=_at_calibration(store, patient),
        charts=PatientCharts(overview) if overview.history else None,
        changes=changes(overview.history),
        real=[entry for entry in history if entry[0].real],
        others=[entry for entry in history if not entry[0].real],
        other_tests=[test for test in tests if test.origin is not Origin.DEVICE],
        screening=screenings.pop(Origin.DEVICE, None),
        other_screenings=screenings,
        pdsr_means=PDSR_MEANS,
        most_rows=MOST_ROWS,
        damaged=store.damage.about(patient.id, [session.id for session in store.sessions(patient.id)]),
    )


def _at_calibration(store: Store, patient: Patient) -> ArmMeasures:
    with suppress(InputError):  # the patient's page says that a calibration is damaged, and a report can do without
        if profile := store.profiles.current(patient.id, Origin.DEVICE):
            return profile.arm
    return {}
