"""Whose the settings are, and what they do outside a drive."""

import pytest

from clinic.packs.packing import pack
from clinic.records.aids import Aids, CuePlace
from clinic.records.patients import Patient
from clinic.records.prescription import Prescription
from clinic.store import Store
from devices.simulator.troubles import Trouble
from game.flows import patients
from game.flows.home import home_screen
from game.overlays import cue
from game.screens import reach
from game.ui.screen import Underneath
from tests.game.driving.booth import Booth
from tests.game.user import MouseUser


def open_settings(clinic, patient):
    clinic.app.nav.restart()
    patients.open_patient(clinic.app.services, patient)
    clinic.settle()
    clinic.press("Settings")


def test_two_patients_keep_their_own_and_the_therapists_pages_stay_as_they_were(open_clinic):
    clinic = open_clinic(MouseUser, high_contrast=True)
    services, anna, ben = clinic.app.services, Patient("Anna"), Patient("Ben")
    for patient in (anna, ben):
        services.store.add_patient(patient)
    open_settings(clinic, anna)
    clinic.press("Language +1", "Large text", "Mute")
    assert clinic.sees("Für Anna") and clinic.sees("Deutsch (KI-übersetzt)") and clinic.app.canvas.text_growth == 1.5
    clinic.press("Back")
    assert clinic.sees("Prescription") and clinic.sees("Settings") and clinic.app.canvas.text_growth == 1

    open_settings(clinic, ben)
    assert clinic.sees("For Ben") and clinic.app.canvas.text_growth == 1 and services.preferences.current.muted
    clinic.press("Where the cues go +1", "Calm view")
    assert services.store.players.aids("Anna") == Aids("de", large_text=True, high_contrast=True)
    assert services.store.players.aids("Ben") == Aids(high_contrast=True, calm=True, cues=CuePlace.CAR)
    clinic.app.nav.restart()
    own = services.preferences.current
    assert (own.language, own.large_text, own.calm, own.muted) == ("en", False, False, True)


def test_aids_that_come_in_a_pack_hold_at_once(open_clinic, tmp_path):
    clinic = open_clinic(MouseUser)
    clinic.stick = clinic.app.services.last_folder.path = tmp_path
    with Store(tmp_path / "clinic") as store:
        store.add_patient(Patient("Anna"))
        store.players.keep_aids("Anna", Aids("es", large_text=True))
        first = pack(store, "Anna", tmp_path / "first.myopack").path
        store.players.keep_aids("Anna", Aids("fr"))
        second = pack(store, "Anna", tmp_path / "second.myopack").path
    clinic.press("Patients", "Open a pack", f"Open {first}", "Their own, at home", "OK")
    assert clinic.sees("Conducir") and clinic.app.canvas.text_growth == 1.5
    clinic.press("Memory stick", "Open one from the clinic", f"Open {second}")
    assert clinic.sees("Le fichier est chargé") and clinic.app.canvas.text_growth == 1


def test_a_window_on_a_lent_store_uses_the_patients_aids(clinic, tmp_path):
    services, nav = clinic.app.services, clinic.app.nav
    with Store(tmp_path / "lent") as services.lent_store:
        services.lent_store.add_patient(Patient("Anna"))
        services.lent_store.players.keep_aids("Anna", Aids("de"))
        nav.push(Underneath(nav.pop, list, "Anna"))
        nav.push(home_screen(services))
        clinic.settle()
        assert clinic.sees("Einstellungen")


def test_a_file_in_the_data_folder_is_offered_and_a_broken_one_says_why(open_clinic, home):
    (home / "languages").mkdir(parents=True)
    (home / "languages" / "it.po").write_text('msgid "Settings"\nmsgstr "Impostazioni"\n', encoding="utf-8")
    (home / "languages" / "nl.po").write_bytes(b'msgid "Settings"\nmsgstr "\xe9\xe9n"\n')
    clinic = open_clinic(language="fr")
    clinic.press("Settings", "Language")
    assert clinic.sees("Impostazioni") and "italiano" in clinic.user.reading()
    clinic.press("Language")
    assert clinic.sees("Settings") and clinic.sees("nl.po cannot be used: it is not saved as UTF-8")


def test_a_language_that_this_computer_lacks_is_kept_and_explained(open_clinic):
    clinic = open_clinic(language="pt")
    clinic.press("Settings", "Large text")
    assert clinic.sees("no file pt.po") and clinic.app.services.preferences.current.language == "pt"


@pytest.fixture
def booth():
    booth = Booth()
    yield booth
    booth.close()


def test_the_hand_goes_where_it_is_wanted(booth, monkeypatch):
    places = []
    monkeypatch.setattr(cue, "hand", lambda canvas, box, *_: places.append(box))
    monkeypatch.setattr(reach, "draw_sign", lambda canvas, box, *_: places.append(box))
    for begin in (lambda: booth.calibrate(Prescription()), lambda: booth.reach(booth.plan())):
        begin()
        booth.mouse.press("Start")
        for third, where in enumerate(CuePlace):
            booth.app.services.preferences.change(cues=where)
            places.clear()
            booth.app.frame(0)
            assert places[0].centre[0] // (1024 / 3) == third


def test_a_calm_reach_test_shows_the_electrodes_only_when_one_needs_attention(booth):
    booth.app.services.preferences.change(calm=True)
    booth.reach(booth.plan())
    booth.mouse.press("Start")
    booth.play(1.5)
    assert not booth.sees("Electrodes") and not booth.sees("Reached")
    booth.arm.toggle(Trouble.DETACH)
    booth.play(8, until=booth.app.nav.screen.electrodes.faults)
    assert booth.sees("Electrodes")
