import struct
from xml.etree import ElementTree

import pytest

from clinic.screening import ChannelResult, Screening, Verdict, plot
from hmi.errors import InputError

SCREENING = Screening(
    (
        ChannelResult(0, Verdict.ENOUGH, pdsr=0.93, gain=4, trace=(1,) * 10 + (4,) * 40),
        ChannelResult(1, Verdict.NO_SIGNAL),
    ),
    trials=5,
)


def test_a_png_has_the_size_asked_for():
    assert struct.unpack(">II", plot.png(SCREENING, (701, 333))[16:24]) == (701, 333)


def test_an_svg_stands_alone_and_gives_each_verdict():
    svg = plot.svg(SCREENING)
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert all(words in svg for words in ("Channel 1: enough", "PDSR 0.93", "Channel 2: no signal"))


@pytest.mark.parametrize(("name", "remedy"), [("plot.doc", "end its name"), ("missing/plot.png", "another place")])
def test_a_bad_path_is_explained(tmp_path, name, remedy):
    with pytest.raises(InputError, match=remedy):
        plot.save(SCREENING, tmp_path / name)
