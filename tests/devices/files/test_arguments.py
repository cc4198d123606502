import numpy as np
import pytest

from devices.files import read_recording
from hmi.errors import InputError

ROWS = ["emg_1", "1", "5", "2"]


@pytest.mark.parametrize("arguments", [(None,), (3,), (b"a.csv",), ("a\0.csv",), (np.ones(3),), ("a.csv", 200)])
def test_an_argument_of_the_wrong_kind_is_refused(arguments):
    with pytest.raises(InputError, match="cannot be"):
        read_recording(*arguments)


@pytest.mark.parametrize("options", [{"emg": [1]}, {"label": 3}, {"label_names": {0: "rest"}}, {"time_unit": 1}])
def test_an_option_that_is_not_text_is_named(options, refusal):
    assert next(iter(options)) in refusal(ROWS, rate_hz=200, **options)


def test_a_rate_is_any_kind_of_number(read, refusal):
    assert read(ROWS, rate_hz=np.int16(200)).info.rate_hz == 200
    assert "--rate" in refusal(ROWS, rate_hz="fast")
