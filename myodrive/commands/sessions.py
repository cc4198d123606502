"""`myodrive sessions`"""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from clinic.words import clock, columns
from myodrive.options import Json
from myodrive.output import show
from myodrive.records import open_store

if TYPE_CHECKING:
    from clinic.records.sessions import Session
    from clinic.store import Store


def sessions(
    patient: Annotated[str | None, Option(metavar="ID", help="Only this patient's.")] = None,
    verify: Annotated[
        str | None, Option(metavar="SESSION", help="Decode a stored session again, and compare the decisions.")
    ] = None,
    as_json: Json = False,
) -> None:
    """List the stored sessions, newest first."""
    with open_store() as store:
        if verify is not None:
            return _verify(store, verify, as_json)
        found = store.sessions(patient)
    heading = ("Session", "Source", "State", "Driven", "Score", "Collisions", "Patient")
    lines = columns([heading, *map(_cells, found)]) if found else ["No sessions yet."]
    return show([_fields(session) for session in found], lines, as_json=as_json)


def _cells(session: "Session") -> tuple[object, ...]:
    figures = clock(session.seconds), session.score, session.collisions
    return session.id, session.origin, session.outcome, *figures, session.patient or "(guest)"


def _fields(session: "Session") -> dict[str, object]:
    return {
        "id": session.id,
        "patient": session.patient,
        "started": session.started.isoformat(),
        "origin": session.origin,
        "state": session.state,
        "seconds": round(session.seconds, 3),
        "score": session.score,
        "collisions": session.collisions,
        "rating": session.rating,
        "ended_early": session.ended_early,
        "pain": session.pain,
        "note": session.note,
        "voided": session.voided,
        "at_home": session.at_home,
    }


def _verify(store: "Store", session_id: str, as_json: bool) -> None:
    log = store.log(session_id)
    from clinic.store.damage import reading
    from clinic.store.verify import verify  # only now, because it is slow to import

    with reading(f"the signal of session {session_id}"):
        found = verify(log)
    show({"same": found.same, "different": found.different, **asdict(found)}, found.sentences, as_json=as_json)
    if not found.same:
        raise Exit(1)
