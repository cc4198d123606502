"""With no console, a failure is shown and logged."""

import os
import subprocess
import sys

import pytest

from myodrive.windowed import LOG_FILE, LOG_LIMIT_BYTES, ErrorLog, run_watched


@pytest.fixture
def watch(monkeypatch):
    """Run a program as pythonw would, and give its status and the messages shown."""

    def watched(program):
        shown = []
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", None)
            patch.setattr(sys, "stderr", None)
            return run_watched(program, shown.append), shown

    return watched


def crash():
    raise ValueError("no such gear")


@pytest.mark.parametrize("program", [lambda: print("hello", flush=True), sys.exit, lambda: sys.exit(0)])
def test_a_good_run_shows_nothing_and_leaves_no_log(watch, home, program):
    assert watch(program) == (0, [])
    assert not home.exists()


def test_a_crash_shows_its_cause_and_where_the_traceback_is(watch, home):
    status, [message] = watch(crash)
    assert status == 1
    assert "ValueError: no such gear" in message
    assert str(home / LOG_FILE) in message
    assert "Traceback" not in message
    assert "in crash" in (home / LOG_FILE).read_text("utf-8")


def test_a_mistake_is_shown_in_its_own_words(watch):
    assert watch(lambda: sys.exit("The disk is full; free some.")) == (1, ["The disk is full; free some."])


def test_a_bare_status_is_not_silent(watch):
    assert "status 2" in watch(lambda: sys.exit(2))[1][0]


def test_warnings_reach_the_log(watch, home):
    assert watch(lambda: print("Zoë \udc80", file=sys.stderr)) == (0, [])
    assert "Zoë \\udc80" in (home / LOG_FILE).read_text("utf-8")


def test_a_log_that_cannot_be_written_does_not_hide_the_failure(watch, home):
    home.write_text("a file where the folder should be")
    [message] = watch(crash)[1]
    assert "no such gear" in message
    assert LOG_FILE not in message


def test_the_log_is_bounded_and_keeps_the_newest(tmp_path):
    log = ErrorLog(tmp_path / LOG_FILE)
    for number in range(30):
        log.write(f"{'x' * (LOG_LIMIT_BYTES // 7)} {number}\n")
        assert log.path.stat().st_size <= LOG_LIMIT_BYTES
    assert log.path.read_text("utf-8").endswith(" 29\n")


@pytest.mark.skipif(os.name == "nt", reason="the message box would wait for a click")
def test_a_library_that_cannot_be_imported_is_reported(tmp_path, home):
    (tmp_path / "typer.py").write_text("raise ImportError('DLL load failed')")
    ended = subprocess.run([sys.executable, "-m", "myodrive.windowed"], cwd=tmp_path, capture_output=True, text=True)
    assert ended.returncode == 1
    assert "ImportError: DLL load failed" in ended.stderr
    assert "typer.py" in (home / LOG_FILE).read_text("utf-8")
