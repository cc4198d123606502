"""What lasts as long as the window does."""

import shutil
from contextlib import ExitStack
from functools import cached_property

from clinic.store import Store
from clinic.store.database import home
from game.connection import Pace
from game.connector import Connector
from game.preferences import SavedPreferences
from game.sound import Chime, Speaker
from game.ui.files import LastFolder
from game.ui.job import Job
from game.ui.navigator import Navigator

PREFERENCES_FILE = "preferences.json"
SHOWN_REPORTS = "shown-reports"  # in the data folder


class Services:
    """Navigation, the records, the device, preferences and sound. A flow hands each screen only those that it needs."""

    def __init__(self, nav: Navigator, pace: Pace) -> None:
        self.nav = nav
        self.preferences = SavedPreferences(home() / PREFERENCES_FILE)
        self.connector = Connector(nav, self.preferences, pace)
        self.last_folder = LastFolder()
        self.store_if_open: Store | None = None

    @property
    def store(self) -> Store:
        """Opened and claimed on first use, so that a refusal can be put right and tried again."""
        if self.store_if_open is None:
            with ExitStack() as opened:
                store = opened.enter_context(Store())
                store.claim()
                opened.pop_all()
            self.store_if_open = store
            self.forget_shown_reports()  # any that a crash left behind
        return self.store_if_open

    @cached_property
    def compiled(self) -> Job[None]:
        """Loads the decoder. Other jobs wait for it before they import much, since two threads importing can clash."""
        return Job(_precompile)

    def chime(self, chime: Chime) -> None:
        self._speaker.play(chime, muted=self.preferences.current.muted)

    def forget_shown_reports(self) -> None:
        """They are copies of patients' data, which must not outlive the window or the patient."""
        shutil.rmtree(self.store.folder / SHOWN_REPORTS, ignore_errors=True)

    def close(self) -> None:
        with ExitStack() as closing:
            if self.store_if_open:
                closing.callback(self.store_if_open.close)
                closing.callback(self.forget_shown_reports)
            self.connector.disconnect()

    @cached_property
    def _speaker(self) -> Speaker:
        return Speaker()


def _precompile() -> None:
    from hmi.decoding.precompile import precompile  # brings numba, which the home screen cannot wait for

    precompile()
