"""Each kind of file that MyoDrive writes, and how to know one again by its first bytes."""

import re
from enum import Enum

HEAD_BYTES = 4096


def _table(*columns: str) -> bytes:
    """Even after a spreadsheet has saved it in its own way."""
    return rb'(\xef\xbb\xbf)?"?' + '"?[,;\t]"?'.join(columns).encode()


class Kind(Enum):
    # A backup is an SQLite file with our application ID and no write-ahead log. A store in use has one.
    BACKUP = "a backup", rb"SQLite format 3\0..\x01\x01.{48}MyoD"
    PACK = "a patient's pack", rb"MyoDrive pack\n"
    REPORT = "a report", rb".*<title>[^<]* \xc2\xb7 MyoDrive</title>"
    STUDY = "a study's page", rb".*<title>MyoDrive study"
    SCREENSHOT = "a screenshot", rb"\x89PNG.{33}IDAT"  # a photograph or a plot has notes before its pixels
    PLOT = "a plot", rb'\x89PNG.*Matplotlib|%PDF-1\.4\n%\xac\xdc|<\?xml.*<g id="figure_1">'
    DECISIONS = "a table of decisions", _table("time_s", "movement", "command", "rejected")
    RECORDING = "a recording", _table("time_s", "emg_1")
    SESSIONS = "a table of sessions", _table("session", "patient", "started")
    REACH_TESTS = "a table of reach tests", _table("taken", "origin", "protocol")
    EVENTS = "a table of events", _table("time_s", "event", "detail")
    ANSWERS = "a table of answers", _table("time_s", "movement", "held_s")
    EDF = "an EDF export", rb"0 {7}.{80,160}MyoDrive"
    JSON = "a JSON export", rb'\{\s*"format": '
    PROFILE = "a profile", rb"PK\x03\x04.{26}header\.npy"

    def __init__(self, words: str, signature: bytes) -> None:
        self.words, self._signature = words, signature

    def begins(self, head: bytes) -> bool:
        return re.match(self._signature, head, re.DOTALL) is not None
