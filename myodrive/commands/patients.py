"""`myodrive patients`"""

from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Context, Option, Typer

from clinic.records.patients import Patient, Side, fold
from clinic.records.skills import Mix
from clinic.words import columns, count, moment
from hmi.errors import InputError
from myodrive.commands import packs
from myodrive.options import Json
from myodrive.output import ask, show
from myodrive.records import open_store

if TYPE_CHECKING:
    from clinic.store import Store

patients = Typer(rich_markup_mode=None)

Id = Annotated[str, Argument(metavar="ID")]
AffectedSide = Annotated[Side | None, Option("--side", help="The affected arm.")]
Notes = Annotated[str | None, Option("--notes", metavar="TEXT")]
Range = tuple[float, float] | None


@patients.callback(invoke_without_command=True)
def choose(context: Context, as_json: Json = False) -> None:
    """List, add, prescribe for, pack and delete patients."""
    if context.invoked_subcommand is None:
        list_patients(as_json)


@patients.command("list")
def list_patients(as_json: Json = False) -> None:
    """List the patients."""
    with open_store() as store:
        found = store.patients()
    rows = [(patient.id, patient.side, " ".join(patient.notes.split())[:60]) for patient in found]
    lines = (
        columns([("ID", "Side", "Notes"), *rows]) if rows else ["No patients yet; `myodrive patients add ID` adds one."]
    )
    show([asdict(patient) for patient in found], lines, as_json=as_json)


@patients.command()
def add(patient_id: Id, side: AffectedSide = None, notes: Notes = None, as_json: Json = False) -> None:
    """Add a patient, with the standard prescription. A code will do for an ID."""
    patient = Patient(patient_id, side or Side.UNSTATED, notes or "")
    with open_store() as store:
        store.add_patient(patient)
        _show(store, patient.id, as_json)


@patients.command()
def edit(patient_id: Id, side: AffectedSide = None, notes: Notes = None, as_json: Json = False) -> None:
    """Change a patient's side or notes."""
    with open_store() as store:
        store.update_patient(replace(store.patient(patient_id), **_given(side=side, notes=notes)))
        _show(store, patient_id, as_json)


@patients.command("show")
def show_patient(patient_id: Id, as_json: Json = False) -> None:
    """Show a patient and their prescription."""
    with open_store() as store:
        _show(store, patient_id, as_json)


@patients.command()
def prescribe(
    patient_id: Id,
    movements: Annotated[
        str | None, Option(metavar="PAIRS", help="What each movement does, as in extension=forward,flexion=left.")
    ] = None,
    one_muscle: Annotated[
        bool | None, Option("--one-muscle/--no-one-muscle", help="Play with the screening's detector.")
    ] = None,
    selective: Annotated[
        bool | None, Option("--selective/--no-selective", help="Full reward needs the opposing muscles quiet.")
    ] = None,
    mix: Annotated[Mix | None, Option(help="What the road is for; plain has no journey.")] = None,
    effort: Annotated[
        Range, Option(metavar="LOW HIGH", help="The band to aim for; 1 is the calibration effort.")
    ] = None,
    minutes: Annotated[float | None, Option(metavar="N", help="Driving time in a session.")] = None,
    hold: Annotated[float | None, Option(metavar="SECONDS", help="How long a movement is held.")] = None,
    rest_every: Annotated[float | None, Option(metavar="MINUTES", help="0 for no scheduled rests.")] = None,
    rest: Annotated[float | None, Option(metavar="SECONDS", help="The length of a rest.")] = None,
    rest_when_tired: Annotated[
        bool | None, Option("--rest-when-tired/--no-rest-when-tired", help="Also rest when the muscle tires.")
    ] = None,
    difficulty: Annotated[Range, Option(metavar="LOW HIGH", help="Its limits, within 0 to 1.")] = None,
    sessions_a_week: Annotated[int | None, Option(metavar="N", help="What adherence is measured against.")] = None,
    angle_threshold: Annotated[float | None, Option(metavar="DEGREES", help="Lower it for a stiff wrist.")] = None,
    as_json: Json = False,
) -> None:
    """Change a patient's exercise. What is not named stays as it was."""
    from myodrive.playing.request import parse_commands

    changes = _given(
        commands=None if movements is None else parse_commands(movements),
        one_muscle=one_muscle,
        selective=selective,
        mix=mix,
        effort_band=effort,
        duration_s=minutes and minutes * 60,
        hold_s=hold,
        rest_every_s=rest_every and rest_every * 60,
        rest_s=rest,
        rest_when_tired=rest_when_tired,
        difficulty_limits=difficulty,
        sessions_a_week=sessions_a_week,
        angle_threshold_deg=angle_threshold,
    )
    if len(changes.get("commands", ())) > 1:
        changes.setdefault("one_muscle", False)
    with open_store() as store:
        store.prescribe(patient_id, replace(store.prescription_or_last(patient_id), **changes))
        _show(store, patient_id, as_json)


@patients.command()
def calibrations(
    patient_id: Id,
    go_back: Annotated[int | None, Option(metavar="N", help="Put this one in use again.")] = None,
    as_json: Json = False,
) -> None:
    """List a patient's earlier calibrations, with what each had learned, or go back to one."""
    from clinic.records.profiles import describe

    with open_store() as store:
        if go_back is not None:
            store.claim()  # a game that is open elsewhere would save over it
            store.profiles.go_back(patient_id, go_back)
        found = [
            (each, describe(store.profiles.open(patient_id, each.number)))
            for each in store.profiles.earlier(patient_id)
        ]
    rows = [(each.number, moment(each.kept), each.origin, each.reason.words, holds) for each, holds in found]
    lines = columns([("N", "Kept", "Source", "Why", "Contains"), *rows]) if rows else ["No earlier calibrations."]
    if go_back is not None:
        lines = [f"Calibration {go_back} is in use again. The one that it replaces is kept."]
    show(
        [asdict(each) | {"kept": each.kept.isoformat(), "holds": holds} for each, holds in found],
        lines,
        as_json=as_json,
    )


@patients.command()
def delete(
    patient_id: Id, yes: Annotated[bool, Option("--yes", help="Do not ask first.")] = False, as_json: Json = False
) -> None:
    """Delete a patient and all their sessions, for good."""
    with open_store() as store:
        patient, sessions = store.patient(patient_id), len(store.sessions(patient_id))
        everything = f"{patient.id} and {count(sessions, 'session')}"
        if not yes and fold(ask(f"This deletes {everything} for good. Type the ID to go on: ")) != fold(patient.id):
            raise InputError("Nothing was deleted, because the ID was not confirmed; type it when asked, or add --yes.")
        store.delete_patient(patient.id)
    lines = [f"Deleted {everything}. Any backups, packs, exports and reports that you saved still hold them."]
    show({"id": patient.id, "sessions": sessions}, lines, as_json=as_json)


patients.command()(packs.pack)
patients.command()(packs.unpack)


def _show(store: "Store", patient_id: str, as_json: bool) -> None:
    patient, prescription = store.patient(patient_id), store.prescription_or_last(patient_id)
    sessions = store.sessions(patient_id)
    real, voided = sum(session.counts for session in sessions), sum(session.voided for session in sessions)
    rows = [("Patient", patient.id), ("Side", patient.side), *prescription.describe()]
    counted = f"{real} on a device, {len(sessions) - real - voided} on the simulator or a file"
    rows += [("Sessions", f"{counted}, {voided} voided" if voided else counted)]
    rows += [("" if number else "Notes", line) for number, line in enumerate(patient.notes.splitlines())]
    fields = asdict(patient) | {"prescription": asdict(prescription), "sessions": len(sessions)}
    show(fields, columns(rows), as_json=as_json)


def _given(**values: object) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}
