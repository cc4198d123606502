import contextlib
import re
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from devices.files import ReadOptions, read_recording, write_recording
from hmi.errors import InputError
from hmi.movements import MOVEMENTS, OTHER, UNLABELLED

reusing_fixtures = settings(suppress_health_check=list(HealthCheck), max_examples=80)


def text_of(recording, separator=",", number=str, time="time_s", stamp=lambda time_s: f"{time_s:.3f}"):
    rows = [[time, "emg_1", "emg_2", "emg_3", "label"]]
    for index, (values, code) in enumerate(zip(recording.samples.emg.tolist(), recording.samples.labels, strict=True)):
        rows.append([stamp(index / 200), *map(number, values), MOVEMENTS[code]])
    return "".join(separator.join(row) + "\n" for row in rows)


def each_line(change):
    return lambda clean: "\n".join(map(change, text_of(clean).splitlines()))


def continental(text):
    return text.translate(str.maketrans(",.", ".,"))


WAYS = {
    **{
        encoding: lambda clean, encoding=encoding: ("Größe in µV\n" + text_of(clean)).encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman")
    },
    **{f"by {mark!r}": lambda clean, mark=mark: text_of(clean, mark) for mark in (";", "\t", "|", " ", "   ", ", ")},
    **{f"ends {end!r}": lambda clean, end=end: text_of(clean).replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")},
    "decimal comma": lambda clean: continental(text_of(clean, ";")),
    "decimal comma, tabs": lambda clean: continental(text_of(clean, "\t")),
    "decimal comma, quoted": each_line(lambda line: ",".join(f'"{continental(cell)}"' for cell in line.split(","))),
    "thousands": lambda clean: text_of(clean, "\t", "{:,}".format),
    "thousands points": lambda clean: continental(text_of(clean, ";", "{:,}".format)),
    "thousands spaces": lambda clean: text_of(clean, "\t", lambda value: f"{value:,}".replace(",", "\u00a0")),
    "exponents": lambda clean: text_of(clean, number="{:.8E}".format),
    "typographic minus": lambda clean: text_of(clean).replace("-", "\N{MINUS SIGN}"),
    "capitals": lambda clean: text_of(clean).upper(),
    "padded labels": lambda clean: text_of(clean).replace("flexion", " Flexion  "),
    "title": lambda clean: "Session 4, left arm\n\nRows,2400,,,\n,,,,\n" + text_of(clean),
    "comments": lambda clean: "# 1,2,3,4,5\n" + text_of(clean).replace("\n5.000", "\n% pause\n\n,,,,\n5.000"),
    "commented header": lambda clean: "# " + text_of(clean),
    "units row": lambda clean: text_of(clean).replace("label\n", "label\ns,mV,mV,mV,\n"),
    "trailing commas": each_line(lambda line: line + ","),
    "columns reversed": each_line(lambda line: ",".join(reversed(line.split(",")))),
    "padded with zero bytes": lambda clean: text_of(clean) + "\0" * 100_000,
    "milliseconds": lambda clean: text_of(clean, time="Time (ms)", stamp=lambda time_s: f"{time_s * 1e3:.0f}"),
    "microseconds": lambda clean: text_of(clean, time="Time [µs]", stamp=lambda time_s: f"{time_s * 1e6:.0f}"),
    "Unix time": lambda clean: text_of(clean, time="timestamp", stamp=lambda time_s: f"{(1.7e9 + time_s) * 1e6:.0f}"),
    "dates": lambda clean: text_of(clean, time="when", stamp=lambda time_s: f"2025-03-01 10:00:{time_s:06.3f}").replace(
        "when", "Date and time", 1
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_however_it_is_saved_a_recording_is_the_same(way, clean, read):
    recording = read(WAYS[way](clean))
    assert recording.info == clean.info
    assert_array_equal(recording.samples.emg, clean.samples.emg)
    assert_array_equal(recording.samples.labels, clean.samples.labels)
    assert recording.warnings == ()


def test_three_decimals_beside_whole_counts_are_not_thousands(read):
    rows = [f"{index / 200:.3f};{500 + index % 7}".replace(".", ",") for index in range(3000)]
    assert read(["time_s;emg_1", *rows]).info.rate_hz == 200


def test_a_decimal_point_elsewhere_shows_that_commas_group_digits(read):
    rows = [f"{index / 200:.3f}\t{2040 + index % 7:,}" for index in range(100)]
    assert read(["time_s\temg_1", *rows]).samples.emg[0, 0] == 2040


def test_one_column_with_decimal_commas_is_one_channel(read):
    values = np.random.default_rng(0).normal(0, 1, 50).round(3)
    recording = read(["EMG", *(str(value).replace(".", ",") for value in values)], rate_hz=500)
    assert_array_equal(recording.samples.emg, values[:, None])


def test_decimal_commas_between_commas_are_refused(clean, refusal):
    assert "decimal mark" in refusal(text_of(clean).replace(".", ","))


def test_torn_lines_are_counted_and_leave_a_gap(clean, read):
    lines = text_of(clean).splitlines()
    lines[101], lines[201] = lines[101][:9], lines[201][:12] + lines[202]
    recording = read(lines)
    assert "2 torn lines, the first at line 102" in recording.warnings[0]
    assert np.flatnonzero(np.isnan(recording.samples.emg).any(axis=1)).tolist() == [100, 200]
    assert_array_equal(recording.samples.emg[201:], clean.samples.emg[201:])


def test_a_capture_may_begin_and_end_in_the_middle_of_a_line(clean, read):
    recording = read(["4,17", *clean.samples.emg.tolist(), "12."], rate_hz=200)
    assert_array_equal(recording.samples.emg, clean.samples.emg)
    assert "2 torn lines" in recording.warnings[0]


@pytest.mark.parametrize("cell", ["nan", "inf", "-Infinity", "", "#N/A", "#DIV/0!", "ovf", "1e999", "12-3"])
def test_a_cell_without_a_finite_number_is_nan(cell, read):
    recording = read(
        ["emg_1,emg_2", *([cell if row in (0, 7) else row % 3, row % 5] for row in range(20))], rate_hz=200
    )
    assert np.argwhere(np.isnan(recording.samples.emg)).tolist() == [[0, 0], [7, 0]]
    assert "2 samples" in recording.warnings[0]


def test_columns_that_start_empty_are_read_when_they_fill(read):
    rows = [[row % 7, "", ""] for row in range(3000)] + [[1, "Flexion", 31.5], [2, "fist", ""]]
    samples = read(["emg_1,label,flexion_deg", *rows], rate_hz=200).samples
    assert samples.labels[-3:].tolist() == [UNLABELLED, 1, OTHER]
    assert_array_equal(samples.angles_deg[-3:, 0], [np.nan, 31.5, np.nan])


def test_rows_may_leave_out_an_empty_last_cell(read):
    rows = [[row % 7, row % 5, "rest"][: 2 + (row > 90)] for row in range(100)]
    assert read(["emg_1,emg_2,label", *rows], rate_hz=200).samples.labels.tolist() == [UNLABELLED] * 91 + [0] * 9


def test_arduino_monitor_text(clean, read):
    emg = clean.samples.emg[:, :2]
    lines = [f"09:15:{row / 200:06.3f} -> emg1:{one},emg2:{two}" for row, (one, two) in enumerate(emg)]
    recording = read(lines)
    assert recording.info.rate_hz == 200
    assert_array_equal(recording.samples.emg, emg)


@pytest.mark.parametrize(
    "line",
    ["# Sampling rate: 1,000 Hz", "%Sample Rate = 1000 Hz", "fs=1 kHz", "Sampling frequency (Hz),1000", "Rate: 1000"],
)
@pytest.mark.parametrize("channels", [1, 2])
def test_a_rate_above_the_table(line, channels, clean, read):
    recording = read([line, *clean.samples.emg[:, :channels].tolist()])
    assert recording.info.rate_hz == 1000
    assert_array_equal(recording.samples.emg, clean.samples.emg[:, :channels])


@pytest.mark.parametrize(
    "above",
    [
        ["Zebedee Quux,1951-07-23"],
        ["Patient,Zebedee Quux", "Born,1951-07-23"],
        ["EMG Zebedee Quux,EMG 1951-07-23"],
        ["last_name,born,frequency", "Quux,1951-07-23,200", "", "emg_1,emg_2"],
    ],
)
@pytest.mark.parametrize("options", [{"rate_hz": 200}, {}, {"emg": "9"}, {"rate_hz": 200, "emg": "1", "label": "2"}])
def test_names_and_birth_dates_go_no_further(above, options, clean, read):
    try:
        recording = read([*above, *clean.samples.emg[:, :2].tolist()], **options)
        said = repr((recording.name, recording.channel_names, recording.warnings))
    except InputError as mistake:
        said = str(mistake)
    assert not re.search("zebedee|quux|1951", said, re.IGNORECASE)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\n \n", "no rows of numbers"),
        (b"time_s,emg_1\n", "no rows of numbers"),
        (b"Dear reader,\nthis is a letter.\n", "no rows of numbers"),
        (np.random.default_rng(0).bytes(5000), "not text"),
        (bytes(5000), "not text"),
        (b"PK\x03\x04" + bytes(100), "save the sheet as CSV"),
        (b"1," * 40_000, "65,536 characters"),
        ((b"1," * 256 + b"1\n") * 5, "257 columns"),
        (b"emg_1,emg_2\n" + b"1,2\n2,1\n" * 1500 + b"1,2,3\n" * 3000, "from line 3002"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_recording_gets_a_sentence(content, cause, refusal):
    assert cause in refusal(content)


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_recording(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_recording(tmp_path)


def test_a_file_that_is_too_long_is_refused_before_it_is_read(tmp_path):
    path = tmp_path / "long.txt"
    path.write_bytes(b"2048\n2011\n" * 1_100_000 + b"1" * 70_000)  # reading to the end would give another message
    with pytest.raises(InputError, match="4 hours"):
        read_recording(path, ReadOptions(rate_hz=100))


def test_reading_imports_nothing_heavy(clean, tmp_path):
    write_recording(tmp_path / "clean.csv", clean)
    script = "import sys, devices.files as f; f.read_recording(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, tmp_path / "clean.csv"], text=True).split()
    assert "numpy" in loaded
    assert not {"scipy", "edfio", "c3d", "numba"} & set(loaded)


CELLS = ["0", "1", "2", "-3", "0.005", "1,5", "1e308", "-1e308", "nan", "", '"', "time", "emg_1", "label", "rest", "#"]
CELLS += ["index", "12:00:01", "flexion_deg", "ms", "Rate: 0", "²", "\r", "255"]


@reusing_fixtures
@given(
    rows=st.integers(1, 4).flatmap(
        lambda width: st.lists(st.lists(st.sampled_from(CELLS), min_size=width, max_size=width + 1), max_size=14)
    ),
    header=st.sampled_from(["", "time,emg_1", "index,emg_1,label", "emg_1"]),
    separator=st.sampled_from(",;\t "),
    rate_hz=st.sampled_from([None, 200]),
)
def test_any_table_is_read_or_refused(rows, header, separator, rate_hz, read):
    with contextlib.suppress(InputError):
        recording = read([separator.join(row) for row in (header.split(","), *rows)], rate_hz=rate_hz)
        assert recording.samples.emg.shape[1] == recording.info.channels == len(recording.channel_names)
        assert not np.isinf(recording.samples.emg).any()


@reusing_fixtures
@given(junk=st.binary(max_size=12), at=st.integers(200, 1500))
def test_junk_spoils_only_the_lines_that_it_hits(junk, at, read):
    emg = np.random.default_rng(0).integers(-99, 99, (200, 2))
    content = "".join(["emg_1,emg_2\n", *(f"{one},{two}\n" for one, two in emg)]).encode()[:-1]
    at = min(at, len(content) - 200)
    samples = read(content[:at] + junk + content[at:], rate_hz=200).samples
    assert_array_equal(samples.emg[:15], emg[:15])
    assert_array_equal(samples.emg[-15:], emg[-15:])
