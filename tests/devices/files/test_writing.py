import numpy as np
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_array_equal

from devices.files import read_recording, write_recording
from hmi.signal import Chunk, Recording, SignalInfo

values = st.floats(allow_infinity=False)


@settings(suppress_health_check=list(HealthCheck), max_examples=40)
@given(
    emg=arrays(float, st.tuples(st.just(40), st.integers(1, 3)), elements=values).filter(
        lambda a: np.isfinite(a).any()
    ),
    angles_deg=st.none() | arrays(float, (40, 2), elements=values),
    labels=st.none() | arrays(np.int8, 40, elements=st.integers(-2, 4)),
    rate_hz=st.sampled_from([100.0, 200.0, 460.0, 990.0, 1259.259, 2000.4, 10_000.0]),
    start_s=st.sampled_from([0.0, 12.5]),
)
def test_what_is_written_reads_back_exactly(emg, angles_deg, labels, rate_hz, start_s, tmp_path):
    info = SignalInfo(rate_hz, emg.shape[1])
    write_recording(tmp_path / "out.csv", Recording(info, Chunk(emg, angles_deg, labels), start_s=start_s))
    again = read_recording(tmp_path / "out.csv")
    assert (again.info.rate_hz, again.start_s) == (rate_hz, start_s)
    assert_array_equal(again.samples.emg, emg)
    assert_array_equal(again.samples.angles_deg, angles_deg)
    assert_array_equal(again.samples.labels, labels)
