import contextlib
import io
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reliability_core.errors import InputError
from reliability_core.reading import ImportChoices, read_file, read_history
from reliability_core.reading.formats import delimited, limits

WEEKS = "Week,Bugs\n1,5\n2,3\n"


def test_a_path_bytes_or_a_file(tmp_path):
    path = tmp_path / "bugs.csv"
    path.write_text(WEEKS)
    for source in (path, str(path), WEEKS.encode(), io.BytesIO(WEEKS.encode())):
        assert read_history(source).total == 8
    with pytest.raises(InputError, match=r"missing\.csv: The file cannot be opened"):
        read_history(tmp_path / "missing.csv")


def test_progress_rises_to_one():
    shares = []
    read_file(WEEKS.encode(), progress=lambda share, text: shares.append(share))
    assert shares == sorted(shares)
    assert shares[-1] == 1


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Type de ticket,Création\nBogue,19/févr./26\nTâche,20/févr./26\n", "cp1252"),
        ("トラッカー,作成日\nバグ,2026/02/19\n機能,2026/02/20\n", "cp932"),
        ("sep=;\nType;Created\nBug;2026-02-19\nTask;2026-02-20\n", "utf-16-le"),
        ('Type,Created,Text\rBug,2026-02-19,"a\r""b"""\rTask,2026-02-20\r', "utf-8-sig"),
    ],
)
def test_encodings(read, text, encoding):
    assert read(text.encode(encoding)).history.counts.tolist() == [1, 0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b",,\n,,\n", "empty"),
        (b"Week,Bugs\n", "no rows"),
        (b"Week,Bugs\n1,5\n2,3\0\n3,1\n", "Row 3"),
        (b"Week,Bugs\n1,5\n2,3\n" + bytes(4), "damaged"),
        (b'Created,Text\n2026-01-01,a\n2026-01-02,"b', "Row 3 opens"),
        (b"%PDF-1.7\n", "PDF"),
        (b"<!DOCTYPE html><p>Log in</p>", "web page"),
        (b'Created,Text\n2026-01-01,"a\n2026-01-02,b\n', "Row 2 opens"),
        (b'Created,Text\n2026-01-01,"a\n2026-01-02,"b"\n', "Row 2 opens"),
        (b"Week,Bugs\n1,5\n2,1,200\n3,4\n", "Row 3"),
        (b"ID,Created,Status\n1,2026-01-01,Open\n2,2026-01-02,Open\n3,2026-01-1", "cut off"),
    ],
)
def test_damaged_files(refusal, data, cause):
    assert cause in str(refusal(data))


def test_a_date_cut_short_is_warned_of(read):
    text = "ID,Created\n1,2026-01-11\n2,2026-01-12\n3,2026-01-13"
    assert "Row 4 ends the file with “2026-01-1”" in read(text[:-1]).history.warnings[0]
    assert not read(text).history.warnings


def test_limits(refusal, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 1)
    assert "limit of 1 rows" in str(refusal(WEEKS))
    monkeypatch.setattr(limits, "MOST_BYTES", 5)
    assert "MB" in str(refusal(WEEKS))


@pytest.mark.parametrize(
    "choices",
    [
        {"numbers": "sums"},
        {"columns": {"colour": "Created"}},
        {"start": "soon"},
        {"end": 5.0},
        {"start": "2026-02-01", "end": "2026-01-01"},
        {"days_off": ["Caturday"]},
        {"holidays": "Atlantis"},
        {"pauses": ["2026-01-01"]},
        {"effort_per_day": -1},
        {"where": "Created"},
    ],
)
def test_bad_choices(choices):
    with pytest.raises(InputError):
        read_history(b"Created\n2026-01-05\n", **choices)


def test_a_large_file_reads_as_a_small_one_does(read, monkeypatch):
    text = 'Export\n\nID,Text,Created\n1,"a\nb",2026-01-01\n\n2,,2026-01-03\nID,Text,Created\n'
    monkeypatch.setattr(delimited, "LARGE", 0)
    monkeypatch.delattr(delimited, "_read_carefully")
    reading = read(text)
    assert reading.history.counts.tolist() == [1, 0, 1]
    assert reading.rows_for(None)["Row"].tolist() == [4, 6]
    assert reading.left_out == {"a repeat of the header": 1}


def test_stray_quotation_marks_in_a_large_file(read, refusal, monkeypatch):
    monkeypatch.setattr(delimited, "LARGE", 0)
    monkeypatch.setattr(delimited, "_BATCH", 2)
    assert "Row 2 opens" in str(refusal('Text,Created\n"a,2026-01-01\n"b,2026-01-02\n'))
    assert read('Log\n\nText,Created\n5" disk,2026-01-01\nb, "2026-01-02"\n').history.total == 2


SOUND = [
    b"Key,Type,Labels,Status,Created,Resolved,Version\nA,Bug,x,Done,14/Mar/26 9:00,15/Mar/26,1\n"
    b"B,,bug,Open,16/Mar/26 9:00,,2\n",
    b"Date,Bugs,Total,Fixed,Effort\n2026-03-02,5,5,1,8\n2026-03-09,1,6,2,0\n2026-03-16,2,8,0,4\n",
    b"Date,Bugs,Effort\n2026-03-06,5,8\n2026-03-07,1,0\n2026-03-09,2,4\n",
    b"Week,Bugs,Effort,Version\n1,5,2,a\n2,3,1,b\n3,0,0,a\n",
    b"FN,IF,FT\n1,3,3\n2,0,3\n3,7,10\n",
    b"time,fault,indicator\n3,0,1\n0,0,1\n7,0,0\n",
]
SCRAPS = [
    b"",
    b",",
    b"\n",
    b'"',
    b"-",
    b"0",
    b"9999",
    b"1e999",
    b"\xff",
    b"\0",
    b"Total",
    b" ",
    b";",
]
CHOICES = [
    ImportChoices(),
    ImportChoices(effort=True, days_off=("Saturday", "Sunday")),
    ImportChoices(numbers="totals", start=date(2026, 3, 7), end=date(2026, 4, 1)),
    ImportChoices(numbers="gaps", end=5.0),
    ImportChoices(numbers="counts", day_first=False),
]


@settings(derandomize=True, deadline=None, max_examples=500)
@given(
    data=st.sampled_from(SOUND),
    cuts=st.lists(st.tuples(st.integers(0, 130), st.integers(0, 12), st.sampled_from(SCRAPS))),
    choices=st.sampled_from(CHOICES),
)
def test_a_damaged_file_gives_a_history_or_an_input_error(data, cuts, choices):
    for place, length, scrap in cuts:
        place %= len(data) + 1
        data = data[:place] + scrap + data[place + length :]
    with contextlib.suppress(InputError):
        reading = read_file(data, choices)
        assert reading.counted_rows + sum(reading.left_out.values()) == reading.rows
        assert 0 < reading.history.end < np.inf
        assert (reading.history.counts >= 0).all()
