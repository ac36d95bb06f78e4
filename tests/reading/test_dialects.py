"""Random histories, written in random dialects, read back the same."""

import csv
from datetime import date, timedelta
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import writers

from reliability_core.reading import read_history

FIRST = date(2026, 1, 1)
SPELLINGS = ["%Y-%m-%d", "%Y-%m-%dT09:05:00Z", "%d/%b/%y 9:05 PM", "%d.%m.%Y", "%B %d, %Y"]
TITLES = [[], [["Bug report"], []], [["Exported", "2027-01-01", ""]], [[], ["Café; v2, final"]]]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
WORKBOOKS = {"xlsx": writers.xlsx, "xls": writers.xls, "ods": writers.ods}
DOCUMENTS = {"json": writers.json_array, "jsonl": writers.json_lines, "html": writers.html}


@st.composite
def written(draw, header, rows):
    def pick(*options):
        return draw(st.sampled_from(options))

    container = pick(",", ";", "\t", "|", *DOCUMENTS, *WORKBOOKS)
    case, spelling = pick(str, str.upper, str.lower), pick(*SPELLINGS)
    native = container in WORKBOOKS and pick(True, False)

    def cell(value):
        if isinstance(value, date) and not native:
            value = f"{value:{spelling}}"
        if isinstance(value, float) and container == ";":
            value = str(value).replace(".", ",")
        return case(value) if isinstance(value, str) else value

    table = [[cell(value) for value in row] for row in (header, *draw(st.permutations(rows)))]
    if container in DOCUMENTS:
        return DOCUMENTS[container](table).encode(pick(*ENCODINGS))
    table.insert(draw(st.integers(1, len(table))), pick([], [None] * len(header)))
    table = pick(*TITLES) + table
    if container in WORKBOOKS:
        return WORKBOOKS[container]({"Bugs": table, "Sheet2": []})
    ending, quoting = pick("\r\n", "\n"), pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    text = pick("", f"sep={container}\n") + writers.delimited(table, container, ending, quoting)
    return text.encode(pick(*ENCODINGS))


@settings(max_examples=60)
@given(st.data(), st.lists(st.integers(0, 200), min_size=1, max_size=20))
def test_bug_lists(data, days):
    rows = [['é; a, "b"\nc', "Bug", FIRST + timedelta(day)] for day in days]
    file = data.draw(written(["Summary", "Issue Type", " Created "], rows))
    history = read_history(file, day_first=True)
    assert history.counts.tolist() == np.bincount(np.array(days) - min(days)).tolist()
    assert history.calendar.start == FIRST + timedelta(min(days))


def test_a_timestamp_in_lower_case():
    history = read_history(b"created\n2026-01-01t09:05:00z\n2026-01-03t23:59:00z\n")
    assert (history.counts.tolist(), str(history.calendar.start)) == ([1, 0, 1], "2026-01-01")


@settings(max_examples=60)
@given(st.data(), st.lists(st.integers(1, 500), min_size=2, max_size=20), st.booleans())
def test_counts(data, counts, dated):
    periods = [FIRST + timedelta(n) if dated else n + 1 for n in range(len(counts))]
    rows = list(zip(periods, counts, accumulate(counts), strict=True))
    header = ["Date", "Bugs", "Cumulative"] if dated else ["T", "FC", "CFC"]
    assert read_history(data.draw(written(header, rows)), day_first=True).counts.tolist() == counts


@settings(max_examples=60)
@given(st.data(), st.lists(st.integers(1, 4000), min_size=2, max_size=20))
def test_failure_times(data, quarters):
    gaps = [quarter / 4 for quarter in quarters]
    times = list(accumulate(gaps))
    rows = list(zip(range(1, len(gaps) + 1), gaps, times, strict=True))
    history = read_history(data.draw(written(["FN", "IF", "FT"], rows)))
    assert (history.total, history.end) == (len(times), times[-1])
    assert history.times.tolist() == times


@pytest.mark.parametrize(
    "text",
    [
        "Week,Bugs\r1,5\r2,3",
        "Week,Bugs\r\n1,5\n  \n2,3\r\n\n\n",
        "```csv\nWeek,Bugs\n1,5\n2,3\n",
        "Project:,Atlas\nOwner:,Ann\n\nWeek,Bugs\n1,5\n2,3\n",
        "Time,Results\nWeek,Bugs\n1,5\n2,3\n",
        "Week,Bugs,Note\n1,5,a\0\n2,3,b\n",
        "Week , Bugs \n 1 , 5 \n 2 , 3 \n",
        '"Week", "Bugs"\n"1", "5"\n"2", "3"\n',
        "Week,Bugs,,\n1,5,,\n2,3,,\n,,,\n",
        "Week,Bugs\r\r\n1,5\r\r\n2,3\r\r\n",
        "\n\n,Week,Bugs\n,1,5\n,2,3\n",
        "Ｗｅｅｋ,Ｂｕｇｓ\n１,５\n２,３\n",
    ],
)
def test_as_people_save_it(read, text):
    assert read(text).history.counts.tolist() == [5, 3]


@pytest.mark.parametrize(
    ("note", "encoding"),
    [("Ошибка входа", "cp1251"), ("登录失败", "gbk"), ("로그인 실패", "cp949")],
)
def test_other_code_pages(read, note, encoding):
    assert read(f"Week,Note,Bugs\n1,{note},5\n2,{note},3\n".encode(encoding)).history.total == 8


def test_turkish_in_its_own_code_page(read):
    text = "Konu;Oluşturuldu\nAçılış ekranı kapanıyor;2026-03-02\n"
    assert read(text.encode("cp1254")).rows_for(None)["Konu"][0] == "Açılış ekranı kapanıyor"
