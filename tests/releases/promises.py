"""What release 1 stored, printed and offered, as seen from outside the program.

Release 1 made the files in the folder `1`, on the simulator, and `expected.json` says what it found in them. They are
never to be made again. Anything may be added; nothing may be lost.
"""

import csv
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

SCRIPT = Path(__file__).absolute()
HERE = SCRIPT.parent / "1"
EXPECTED = json.loads((HERE / "expected.json").read_text("utf-8"))
CALIBRATION, SESSION, PROFILE = HERE / "calibration.csv", HERE / "session.csv", HERE / "saved.profile"
ACCURACY_SLACK = 0.05
PATIENCE_S = 600
# The rate is the one that the patients calibrated at. The arm is a little weaker, so that a fresh calibration shows.
SIMULATOR = "sim,rate=500,weakness=0.1"
ALL_MOVEMENTS = "flexion=forward,extension=backward,abduction=right,adduction=left"
DECISION_COLUMNS = ("time_s", "movement", "command", "rejected", "level", "excluded", "confidence", "speed", "halt")
ATTRIBUTES = {
    "Decision": "time_s movement command speed level confidence probabilities rejected halt trust faults excluded"
    " fatigue tired",
    "Profile": "movements separation to_bytes from_bytes",
    "Recording": "info samples",
    "SignalInfo": "rate_hz channels envelope ring",
    "Chunk": "emg angles_deg labels hints",
    "Output": "decisions adaptations",
    "ReadOptions": "rate_hz emg angles label label_names time_unit",
    "Settings": "preset band_hz hop_ms window_ms longest_window_ms log_features weaker_copies costs gammas vote"
    " quick_stop doubling trust rejection_margin published_tracker published_rules sample_ms lesson_s anchors memory",
}

Facts = dict[str, Any]


class Break(AssertionError):
    """Something that used to work has failed."""


def copy_records(home: Path) -> Path:
    shutil.copytree(HERE / "home", home)
    return home


@dataclass(frozen=True)
class Program:
    """The release under test, in a scratch folder that holds a copy of the records."""

    folder: Path
    damage: str = ""  # Python to run before each command, to show that a check can fail

    def text(self, *words: str | Path, statuses: tuple[int, ...] = (0,)) -> str:
        start = (
            ["-c", f"{self.damage}\nimport myodrive.cli; myodrive.cli.main()"] if self.damage else ["-m", "myodrive"]
        )
        return self._run(f"myodrive {words[0]}", [sys.executable, *start, *words], statuses)

    def json(self, *words: str | Path, statuses: tuple[int, ...] = (0,)) -> Any:
        return json.loads(self.text(*words, "--json", statuses=statuses))

    def call(self, function: Callable[..., object], *words: str | Path) -> Any:
        """Run one of this script's functions in a Python of its own."""
        code = "import json, runpy, sys; print(json.dumps(runpy.run_path(sys.argv[1])[sys.argv[2]](*sys.argv[3:])))"
        command: list[str | Path] = [sys.executable, "-c", f"{self.damage}\n{code}", SCRIPT, function.__name__, *words]
        return json.loads(self._run(function.__name__, command, (0,)))

    def _run(self, name: str, command: list[str | Path], statuses: tuple[int, ...]) -> str:
        settings = {
            "MYODRIVE_HOME": str(self.folder / "home"),
            "SDL_VIDEODRIVER": "dummy",
            "SDL_AUDIODRIVER": "dummy",
            "OPENBLAS_NUM_THREADS": "1",
            "PYTHONUTF8": "1",
        }
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=os.environ | settings,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE_S,
        )
        if done.returncode not in statuses:
            cause = done.stderr.strip().rpartition("\n")[2]
            raise Break(f"{name} exited with {done.returncode}: {cause}")
        return done.stdout


# The records


def lists(program: Program) -> Facts:
    patients, sessions = program.json("patients", "list"), program.json("sessions")
    return {
        "patients": {patient["id"]: patient for patient in patients},
        "sessions": {session["id"]: session for session in sessions},
    }


def records(program: Program, patient_id: str) -> Facts:
    """All that is kept of one patient, as it comes out of an export."""
    folder = program.folder / program.json("export", patient_id, "--out", "exports")["path"]
    sessions = sorted(folder.glob("session-*"))
    return {
        "shown": program.json("patients", "show", patient_id),
        "files": names(path.relative_to(folder).as_posix() for path in folder.rglob("*.*") if path.stat().st_size),
        "patient.json": without_format(folder / "patient.json"),
        "reach-tests.csv": table(folder / "reach-tests.csv"),
        "sessions.csv": names(table(folder / "sessions.csv")[0]),  # how a figure is worked out may improve
        "sessions": {session.name: exported_session(session) for session in sessions},
    }


def exported_session(folder: Path) -> Facts:
    samples, setup = table(folder / "recording.csv"), without_format(folder / "setup.json")
    decisions = table(folder / "decisions.csv")
    return {
        "samples": len(samples),
        "recording.csv": {column: digest(samples, column) for column in samples[0]},
        "decisions.csv": {column: digest(decisions, column) for column in DECISION_COLUMNS},
        "events.csv": table(folder / "events.csv"),
        "setup.json": names(setup) | {key: setup[key] for key in ("adapt", "preset", "seed", "source", "prescription")},
    }


def report(program: Program, identifier: str) -> Facts:
    page = (program.folder / program.json("report", identifier, "--out", "reports")["path"]).read_text("utf-8")
    return {"whole": "</html>" in page, "names its subject": identifier in page}


def next_drive(program: Program, patient_id: str) -> Facts:
    """A simulated arm would calibrate afresh without a word, so see which profile the drive began with."""
    [stored] = program.json("export", patient_id, "--only", "setup", "--out", "before")["profiles"]
    drive = ["--source", SIMULATOR, "--seconds", "5", "--seed", "9", "--headless", "--autopilot"]
    if not program.json("patients", "show", patient_id)["prescription"]["one_muscle"]:
        drive += ["--movements", ALL_MOVEMENTS]  # with fewer, the drive would begin with only a part of the profile
    result = program.json("play", "--patient", patient_id, *drive)
    newest = program.json("sessions", "--patient", patient_id)[0]
    [starting] = program.json("export", newest["id"], "--only", "setup", "--out", "after")["profiles"]
    return {
        "keys": keys(result),
        "state": newest["state"],
        "preset": result["preset"],
        "scored": result["score"] > 0,
        "began with the stored profile": program.call(same_profile, stored, starting),
    }


def decoding(program: Program, calibration: Path) -> Facts:
    result = program.json("replay", SESSION, "--calibration", calibration, "--decisions", "decisions.csv")
    columns = names(table(program.folder / "decisions.csv")[0])
    return {"accuracy": result["accuracy"], "keys": keys(result), "columns": columns}


# The command line


def commands(program: Program, *words: str) -> Facts:
    """The flags of a command, each with its choices, and the same for the commands under it."""
    usage, _, below = program.text(*words, "--help").partition("\nCommands:")
    found: Facts = {}
    for option in re.findall(r"^  (-\S.*?)(?:  |$)", usage, re.MULTILINE):
        choices = re.findall(r"[\w-]+", "".join(re.findall(r"<(?:list\[)?(.*\|.*)>", option)))
        found |= {flag: names(choices) for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*", option)}
    return found | {name: commands(program, *words, name) for name in re.findall(r"^  (\w\S*)", below, re.MULTILINE)}


def output(program: Program, words: tuple[str | Path, ...]) -> Facts:
    verifying = "--verify" in words  # a better decoder decides differently, and says so with a status of 1
    return keys(program.json(*words, statuses=(0, 1) if verifying else (0,)))


def outputs(session_id: str) -> dict[str, tuple[str | Path, ...]]:
    """The commands whose keys no other check sees."""
    study = ("--patients", "2", "--seconds", "5", "--adapt", "off", "--adapt", "road", "--jobs", "1")
    return {
        "inspect": ("inspect", SESSION),
        "screen": ("screen", SESSION),
        "study": ("study", "--source", "sim,rate=200", *study),
        "record": ("record", "new.csv", "--source", "sim", "--movements", "flexion", "--hold", "1", "--rest", "1"),
        "sessions --verify": ("sessions", "--verify", session_id),
        "devices": ("devices",),
        "export": ("export",),
        "backup": ("backup",),
        "patients": ("patients",),
        "patients add": ("patients", "add", "NEW", "--side", "left", "--notes", "New"),
        "patients edit": ("patients", "edit", "P017", "--side", "right"),
        "patients prescribe": ("patients", "prescribe", "P017", "--minutes", "5"),
        "patients delete": ("patients", "delete", "P017", "--yes"),
    }


# The Python API; these run through `Program.call`


def same_profile(one: str, other: str) -> bool:
    from myodrive import Profile

    return len({Profile.from_bytes(Path(path).read_bytes()).to_bytes() for path in (one, other)}) == 1


def use_api() -> Facts:
    """A program that uses every public name, with each documented argument by position and by keyword."""
    import myodrive
    from myodrive import PRESETS, Adapt, Chunk, Command, Movement, Pipeline, Preset, Profile, Recording, SignalInfo

    flags = {"emg": "emg_1,emg_2,emg_3,emg_4", "angles": None, "label": "label", "label_names": None, "time_unit": "s"}
    taught = myodrive.read_recording(path=CALIBRATION, options=myodrive.ReadOptions(rate_hz=None, **flags))
    session = myodrive.read_recording(str(SESSION), myodrive.ReadOptions())
    emg, labels = session.samples.emg, session.samples.labels
    info = SignalInfo(rate_hz=session.info.rate_hz, channels=session.info.channels, envelope=False, ring=None)
    chunk = Chunk(emg=emg, angles_deg=None, labels=labels, hints=labels)
    short = Recording(info=info, samples=chunk[:2000])

    paper = myodrive.calibrate(taught, PRESETS[Preset.PAPER])
    fresh = myodrive.calibrate(recording=taught, settings=replace(PRESETS[Preset.DEFAULT], vote=5))
    saved = Profile.from_bytes(PROFILE.read_bytes())
    steering = {Movement.FLEXION: Command.LEFT, Movement.EXTENSION: Command.RIGHT}
    by_position = Recording(SignalInfo(info.rate_hz, info.channels, False, None), Chunk(emg, None, labels, None)[:2000])
    replays = [myodrive.replay(by_position, paper, Adapt.OFF, steering)]
    replays += [myodrive.replay(recording=short, profile=fresh, adapt=mode, commands=steering) for mode in Adapt]

    Pipeline(saved, Adapt.OFF, steering).close()
    pipeline = Pipeline(profile=saved, adapt=Adapt.SUPERVISED, commands=steering, background=True)
    fed = [pipeline.feed(chunk=chunk[start : start + 50]) for start in range(0, 2000, 50)]
    adapted = Profile.from_bytes(pipeline.profile().to_bytes())
    pipeline.close()
    decision = fed[-1].decisions[-1]

    refused = False
    try:
        myodrive.read_recording("missing.csv")
    except myodrive.InputError:
        refused = True
    samples = (decision, adapted, session, info, chunk, fed[-1], myodrive.ReadOptions(), PRESETS[Preset.DEFAULT])
    return {
        "names": names(name for name in myodrive.__all__ if hasattr(myodrive, name)),
        "attributes": {
            kind: names(name for name in dir(each) if name in ATTRIBUTES[kind].split())
            for kind, each in zip(ATTRIBUTES, samples, strict=True)
        },
        "enumerations": {
            kind.__name__: {each.name: str(each) for each in kind} for kind in (Adapt, Command, Movement, Preset)
        },
        "codes": {movement: movement.code for movement in Movement},
        "movements": list(adapted.movements),
        "separation": names(saved.separation),
        "decides": isinstance(decision, myodrive.Decision) and all(each.decisions for each in replays),
        "commands are obeyed": all(
            each.command == steering.get(each.movement, Command.STOP) for each in replays[-1].decisions
        ),
        "a missing file is an InputError": refused,
    }


# Reading and comparing


def names(items: Any) -> Facts:
    """A set, in a form that JSON holds and that may grow."""
    return {item: {} for item in items}


def keys(value: Any) -> Facts:
    """The keys of a JSON value at every depth, with the items of a list taken together."""
    if isinstance(value, list):
        return {key: inner for item in reversed(value) for key, inner in keys(item).items()}
    return {key: keys(item) for key, item in value.items()} if isinstance(value, dict) else {}


def table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def without_format(path: Path) -> Facts:
    """An exported JSON file, whose format numbers are free to rise."""
    numbers = ("format", "version")
    return json.loads(
        path.read_text("utf-8"), object_hook=lambda fields: fields | {key: {} for key in numbers if key in fields}
    )


def digest(rows: list[dict[str, str]], column: str) -> str:
    """Of a column's values, however its numbers are spelled."""

    def value(cell: str) -> str:
        try:
            return repr(float(cell))
        except ValueError:
            return cell

    return hashlib.sha256("\n".join(value(row[column]) for row in rows).encode()).hexdigest()[:16]


def differences(was: Any, now: Any, place: str) -> Iterator[str]:
    if isinstance(was, dict):
        for key, inner in was.items():
            if not isinstance(now, dict) or key not in now:
                yield f"{place} > {key} is missing"
            elif key == "accuracy" and isinstance(inner, float):
                if not isinstance(now[key], int | float) or now[key] < inner - ACCURACY_SLACK:
                    yield f"{place} > accuracy fell from {inner:.3f} to {now[key]}"
            else:
                yield from differences(inner, now[key], f"{place} > {key}")
    elif isinstance(was, list) and isinstance(now, list) and len(was) == len(now):
        for index, pair in enumerate(zip(was, now, strict=True)):
            yield from differences(*pair, f"{place} > {index}")
    elif was != now:
        yield f"{place} was {was!r:.60} and is {now!r:.60}"


def checks() -> dict[str, Callable[[Program], Facts]]:
    """By their names in `expected.json`."""
    patients, sessions = (list(EXPECTED["lists"][kind]) for kind in ("patients", "sessions"))
    return {
        "lists": lists,
        **{f"records of {each}": partial(records, patient_id=each) for each in patients},
        **{f"report of {each}": partial(report, identifier=each) for each in patients + sessions},
        **{f"next drive of {each}": partial(next_drive, patient_id=each) for each in patients},
        **{f"decoding with {each.name}": partial(decoding, calibration=each) for each in (PROFILE, CALIBRATION)},
        **{f"{name} --json": partial(output, words=words) for name, words in outputs(sessions[0]).items()},
        "commands": commands,
        "API": lambda program: program.call(use_api),
    }


def breaks(name: str, program: Program) -> list[str]:
    """What one check finds to be lost or changed."""
    try:
        return list(differences(EXPECTED[name], checks()[name](program), name))
    except Break as failure:
        return [str(failure)]
