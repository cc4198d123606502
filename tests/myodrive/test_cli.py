"""What every command shares: mistakes of usage, and awkward terminals."""

import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("words", "cause", "command"),
    [
        (["plya"], "did you mean 'play'", "myodrive"),
        (["replay", "session.csv"], "--calibration", "myodrive replay"),
        (["play", "--adapt", "maybe"], "'unsupervised'", "myodrive play"),
        (["play", "--seconds", "ten"], "--seconds", "myodrive play"),
        (["patients", "add"], "ID", "myodrive patients add"),
    ],
)
def test_a_mistake_of_usage_gets_one_sentence(words, cause, command, run):
    done = run(*words)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr and ". " not in done.stderr
    assert done.stderr.endswith(f"; see `{command} --help`.\n")


def test_help_cuts_no_summary_short(run):
    done = run("-h")
    assert done.returncode == 0 and "replay" in done.stdout and "...\n" not in done.stdout.partition("Commands")[2]


@pytest.mark.parametrize("words", [("inspect", "two\nlines\x1b[31m"), ("backup", "--out", "long" * 100 + ".sqlite")])
def test_an_impossible_name_gets_one_line(words, run):
    done = run(*words)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "\x1b" not in done.stderr


def test_an_id_that_the_terminal_cannot_show_is_spelt_out(run):
    done = run("patients", "add", "患者", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and r"\u60a3\u8005" in done.stdout


def list_patients_into(output):
    words = [sys.executable, "-m", "myodrive", "patients"]
    return subprocess.run(words, stdout=output, stderr=subprocess.PIPE, text=True, timeout=60)


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe otherwise")
def test_a_closed_pipe_ends_it_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        assert list_patients_into(pipe).stderr == ""


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="it needs a full disk")
def test_a_result_that_cannot_be_written_gets_one_sentence():
    with Path("/dev/full").open("w") as full:
        done = list_patients_into(full)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1) and "cannot be written" in done.stderr
