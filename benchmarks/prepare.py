"""Cut a public EMG set into takes keyed wearing/repetition/movement, one file a person, in DATA/SET/pNN.npz.

It reads a git clone of the set's repository, which may be bare. The stroke set needs openpyxl.
"""

import argparse
import io
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from takes import DATA

Takes = dict[str, np.ndarray]
EIGHT = ["rest", "flexion", "extension", "abduction", "adduction", "pronation", "supination", "fist"]


def git(repo: str, *args: str) -> bytes:
    return subprocess.run(["git", "-C", repo, *args], check=True, capture_output=True).stdout


def table(repo: str, path: str, gain: float = 1, kind: type = np.int8) -> np.ndarray:
    values = np.loadtxt(io.BytesIO(git(repo, "show", f"HEAD:{path}")), delimiter=",")
    return np.round(values * gain).astype(kind)


def armband(repo: str) -> Iterator[Takes]:
    folders = git(repo, "ls-tree", "-d", "--name-only", "HEAD", "_readings_right_hand/", "_readings_left_hand/")
    for person in sorted({name.rsplit("-", 1)[0] for name in folders.decode().split()}):
        try:
            yield _armband_takes(repo, person)
        except (ValueError, subprocess.CalledProcessError) as error:
            print("left out", person, str(error)[:60], file=sys.stderr)


def _armband_takes(repo: str, person: str) -> Takes:
    takes = {}
    for wearing in (1, 2):
        for number, name in list(enumerate(EIGHT))[1:]:
            rows = table(repo, f"{person}-{wearing}/{number}.txt")
            label = rows[:, 8]
            runs = np.split(rows[:, :8], np.flatnonzero(np.diff(label)) + 1)[:12]
            if set(label) != {0, number} or len(runs) < 12 or min(map(len, runs)) < 600:
                raise ValueError("not six rest-and-hold cycles")
            for rep in range(6):
                takes[f"{wearing}/{rep}/rest-before-{name}"] = runs[2 * rep]
                takes[f"{wearing}/{rep}/{name}"] = runs[2 * rep + 1]
    return takes


def shift(repo: str) -> Iterator[Takes]:
    """The set has no wrist deviation: closing and opening the hand stand in for it."""
    names = ["abduction", "adduction", "rest", "extension", "flexion"]
    parts = [("training", 1, 0, 3)] + [(f"trial_{trial + 1}", 2, 2 * trial, 2) for trial in range(4)]
    for person in range(21):
        yield {
            f"{wearing}/{first + rep}/{name}": table(repo, f"ElectrodeShift/subject{person}/{folder}/R_{rep}_C_{n}.csv")
            for folder, wearing, first, reps in parts
            for rep in range(reps)
            for n, name in enumerate(names)
        }


def four_channel(repo: str) -> Iterator[Takes]:
    names = ["rest", "abduction", "flexion", "adduction", "extension", "supination", "pronation", "fist"]
    for person in range(1, 21):  # participant 21 is a copy of 19
        yield {
            f"{wearing}/{rep}/{name}": table(
                repo, f"Participant{person}/{part}/EMG/3dc_EMG_gesture_{rep}_{n}.txt", kind=np.int16
            )[:, [0, 3, 5, 8]]
            for part, wearing in (("train", 1), ("test", 2))
            for rep in range(4)
            for n, name in enumerate(names)
        }


def effort(repo: str) -> Iterator[Takes]:
    for person in range(1, 11):
        yield {
            f"{level}/{rep}/{name}": table(repo, f"S{person}/S{person}_{level}P_C{n}_R{rep + 1}.csv", 1000, np.int16)[
                :, ::2
            ]
            for level in (20, 40, 60, 80)
            for rep in range(2)
            for n, name in enumerate(EIGHT[:3], 1)
        }


def stroke(repo: str) -> Iterator[Takes]:
    """Each workbook holds five days side by side, eight channels and a label each. One day is there twice."""
    import openpyxl

    seen: list[np.ndarray] = []
    for name in ("patient_1/3_DOF", "patient_2/3_DOF_1", "patient_2/3_DOF_2"):
        book = openpyxl.load_workbook(io.BytesIO(git(repo, "show", f"HEAD:Stroke Pateints Data/{name}.xlsx")))
        cells = np.array([[v if isinstance(v, (int, float)) else np.nan for v in row] for row in book.active.values])
        for columns in np.split(cells[:, np.isfinite(cells).sum(0) > 1000], 5, axis=1):
            day = columns[np.isfinite(columns).all(1)].astype(np.int8)
            if not any(np.array_equal(day, earlier) for earlier in seen):
                seen.append(day)
                yield {
                    f"1/{rep}/{movement}": take
                    for n, movement in enumerate(EIGHT[:3])
                    for rep, take in enumerate(np.array_split(day[day[:, 8] == n, :8], 5))
                }


def month(repo: str) -> Iterator[Takes]:
    """The authors high-passed these at 15 Hz and cut 1.5 s from each onset. Four counts are one Myo count."""
    for person in range(1, 6):
        yield {
            f"{day}/{rep}/{name}": table(repo, f"data/sub{person}/day{day}/D{day}M{n}T{rep + 1}.csv", 512, np.int16)
            for day in range(1, 31)
            for rep in range(4)
            for n, name in enumerate(EIGHT, 1)
        }


def onsets(repo: str) -> Iterator[Takes]:
    """Each 5 s trial runs rest, movement, release. Activity starts at about 1.6 s; the cuts are at 1.4 and 3.6 s."""
    for person in range(1, 26):
        takes = {}
        for rep in range(5):
            takes[f"1/{rep}/rest"] = table(repo, f"data/sub{person}/M1T{rep + 1}.csv", 128)
            for n, name in enumerate(EIGHT[1:], 2):
                pieces = np.split(table(repo, f"data/sub{person}/M{n}T{rep + 1}.csv", 128), [280, 720])
                parts = (f"1/{rep}/{part}" for part in (f"rest-before-{name}", name, f"after-{name}"))
                takes.update(zip(parts, pieces, strict=True))
        yield takes


SETS = {
    "armband": (armband, "aljazfrancic/myo-readings-dataset"),
    "shift": (shift, "LibEMG/CIILData"),
    "four-channel": (four_channel, "LibEMG/3DCDataset"),
    "effort": (effort, "LibEMG/ContractionIntensity"),
    "stroke": (stroke, "MustafaMarwat/MUSED-1"),
    "month": (month, "Suguru55/Wearable_Sensor_Long-term_sEMG_Dataset"),
    "onsets": (onsets, "Suguru55/SS-STM_for_MyoDatasets"),
}


def main() -> None:
    sets = "\n".join(f"{name:14}https://github.com/{repository}" for name, (_, repository) in SETS.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=sets, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("set", choices=SETS)
    parser.add_argument("clone")
    parser.add_argument("--data", type=Path, default=DATA)
    flags = parser.parse_args()

    (cut, repository), folder = SETS[flags.set], flags.data / flags.set
    try:
        everyone = list(cut(flags.clone))
    except subprocess.CalledProcessError as refusal:
        sys.exit(f"git says {refusal.stderr.decode().strip()!r}; give a clone of {repository}.")
    if not everyone:
        sys.exit(f"There is nobody's {flags.set} recording in {flags.clone}; give a clone of {repository}.")
    folder.mkdir(parents=True, exist_ok=True)
    for number, takes in enumerate(everyone):
        np.savez_compressed(folder / f"p{number:02}.npz", **takes)
    print(f"Saved p00 to p{len(everyone) - 1:02} in {folder}.")


if __name__ == "__main__":
    main()
