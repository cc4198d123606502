"""A researcher's own file with the name of one of our packages."""

import subprocess
import sys

import pytest

THEIRS = "print('their file ran')"


def script(folder, code):
    (folder / "analysis.py").write_text(code)
    return subprocess.run([sys.executable, "analysis.py"], capture_output=True, text=True, cwd=folder, timeout=240)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("game.py", ["play", "--headless"]),
        ("devices.py", ["inspect", "arm.csv"]),
        ("hmi.py", ["--help"]),
        ("adaptation.py", ["sessions"]),
        ("clinic/__init__.py", ["sessions"]),
    ],
)
def test_a_command_names_it_in_one_sentence_and_does_not_run_it(run, tmp_path, name, words):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text(THEIRS)
    done = run(*words)
    [sentence] = done.stderr.splitlines()
    assert (done.returncode, done.stdout) == (1, "")
    assert sentence.startswith(f"{tmp_path / name.partition('/')[0]} hides MyoDrive's own")


@pytest.mark.parametrize("first", ["", "import devices;"])
def test_so_does_the_api(tmp_path, first):
    (tmp_path / "devices.py").write_text("")
    done = script(tmp_path, f"{first} import myodrive; myodrive.read_recording('arm.csv')".strip())
    assert f"{tmp_path / 'devices.py'} hides MyoDrive's own 'devices' package" in done.stderr.splitlines()[-1]


def test_one_that_is_in_nobodys_way_does_no_harm(run, tmp_path):
    (tmp_path / "game.py").write_text(THEIRS)
    (tmp_path / "devices").mkdir()  # a plain folder is no package
    assert run("sessions").stdout == "No sessions yet.\n"
    done = script(tmp_path, "import myodrive, game; print(myodrive.calibrate.__name__, myodrive.ReadOptions().emg)")
    assert done.stdout == "their file ran\ncalibrate None\n"
