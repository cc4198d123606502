import pytest
from hypothesis import given
from hypothesis import strategies as st

from devices.catalog import DeviceSetup, SerialProtocol, is_hardware, make_source
from devices.goniometer import Axis, Goniometer
from devices.setup import DEVICE_JSON
from hmi.errors import InputError


def test_options_follow_the_spec():
    setup = DeviceSetup("serial:COM3,protocol=text,baud=9600,off=1+3-4,angles=6+5,signal=envelope", rate_hz=60)
    assert setup.expanded() == DeviceSetup(
        "serial:COM3", (1, 3, 4), True, 60, SerialProtocol.TEXT, 9600, angle_columns=(6, 5)
    )
    assert DeviceSetup("lsl:Arm, left: 2,off=1").target == "Arm, left: 2"


def test_a_setup_survives_storage():
    goniometer = Goniometer(Axis(1, 512.0, -0.3, 40.0, 30.0))
    setup = DeviceSetup("serial:COM3", (2,), protocol=SerialProtocol.CHORDS, angle_columns=(5,), goniometer=goniometer)
    assert DEVICE_JSON.decode(DEVICE_JSON.encode(setup)) == setup


@pytest.mark.parametrize("text", ["", "[]", "{}", '{"version": 1}', '{"version": 2, "spec": "myo"}'])
def test_damaged_or_newer_storage(text):
    with pytest.raises(InputError, match=r"set the device up again|update MyoDrive"):
        DEVICE_JSON.decode(text)


@pytest.mark.parametrize(
    "spec", ["serial", "lsl:", "sim", "myo,speed=1", "myo,off=0", "myo,rate=nan", "myo,angles=1-3"]
)
def test_a_bad_spec_is_refused_before_anything_is_opened(spec):
    with pytest.raises(InputError):
        make_source(DeviceSetup(spec))


@given(key=st.sampled_from(["off", "signal", "rate", "protocol", "baud", "channels", "angles"]), value=st.text())
def test_any_option_is_understood_or_explained(key, value):
    try:
        assert DeviceSetup(f"myo,{key}={value}").expanded() != DeviceSetup("myo")
    except InputError as mistake:
        assert key in str(mistake)


def test_files_are_not_hardware():
    assert all(map(is_hardware, ["myo", "myo,off=1", "serial:/dev/ttyUSB0", "brainflow:cyton", "lsl:arm"]))
    assert not any(map(is_hardware, ["sim", "myo.csv", "myo-torn-lines.txt", r"C:\serial.csv"]))
