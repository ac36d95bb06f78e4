"""Any bytes give a sane history or an InputError. FUZZ_TIMES=20 tries twenty times as many."""

import csv
import html
import io
import json
import os
from datetime import date, timedelta
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from reliability_core.errors import InputError
from reliability_core.reading import ImportChoices, read_file
from reliability_core.reading.formats import delimited
from reliability_core.reading.schema.headers import ROLE_WORDS
from reliability_core.reading.schema.roles import ROLES
from reliability_core.reading.schema.tables import JUDGE

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

# Workbooks start a process each, and test_damage.py damages them.
SAMPLES = [
    path.read_bytes()
    for path in sorted((Path(__file__).parents[1] / "cases").glob("*/*"))
    if path.suffix in (".csv", ".json") and path.stem != "expected"
]
AWKWARD = [
    *("", " ", "-", "#N/A", "0", "-1", "0.5", "1,5", "1,234", "1e15", "1e999", "1e-320", "nan"),
    *("9" * 20, "9" * 5000, "٣", "²", "１２", "45000", "45000.5", "1767225600", "20260105"),
    *("0001-01-01", "9999-12-31", "1970-01-01", "2026-02-30", "01/02/03", "13/01/2026", "3/4"),
    *("2026-W53", "2026-03", "R8.1.5", "2026-01-05 24:00", "2026-01-05 10:00" + "0" * 5000),
    *("Total", "合計", "Week 3", "[h]", '"', "a\nb", "['bug']", "[{", "(empty)", "{x}", "\ufeff"),
]
DAYS = st.integers(0, 40).map(lambda n: date(2026, 1, 1) + timedelta(n))
WORDS = ["Bug", "Task", "bug, ui", "Open", "Closed", "Duplicate", "Won't Fix", "Critical", "1.0"]
CORES = [["created"], ["created", "fixed", "status"], ["period", "count"], ["period", "total"]]
CORES += [["time"], ["gap"], ["gap", "count"], ["period", "count", "effort", "fixed_count"]]
NUMERIC = {"count", "fixed_count", "effort", "gap", "indicator", "planned_count"}
RISING = {"id", "total", "time", "tests_run", "tests_planned", "tests_left"}

OPTIONS = {
    "day_first": st.booleans(),
    "numbers": st.sampled_from(["counts", "totals", "times", "gaps"]),
    "start": DAYS | st.sampled_from([date.min, date.max]),
    "end": DAYS | st.sampled_from([date.min, date.max, 1e-9, 3.0, 50.0, 1e300]),
    "types": st.tuples(st.sampled_from(WORDS)),
    "not_faults": st.tuples(st.sampled_from(WORDS)),
    "where": st.dictionaries(st.sampled_from(["version", "status"]), st.sampled_from(WORDS)),
    "columns": st.dictionaries(
        st.sampled_from(list(ROLES)),
        st.sampled_from(["", "Column 1", *(ROLE_WORDS[r][0] for r in ("created", "count"))]),
        max_size=2,
    ),
    "days_off": st.just(("sat", "sun")),
    "pauses": st.tuples(st.tuples(DAYS, DAYS)),
    "unit": st.just("week"),
    "effort": st.just(True),
    "effort_per_day": st.sampled_from([1e-9, 8.0, 1e12]),
}
CHOICES = st.lists(st.sampled_from(list(OPTIONS)), max_size=2).flatmap(
    lambda names: st.fixed_dictionaries({name: OPTIONS[name] for name in names})
)


def tries(examples):
    return settings(max_examples=examples * int(os.environ.get("FUZZ_TIMES", "1")))


@st.composite
def tables(draw):
    """A sound table under known headers, with a few cells spoiled."""
    others = st.lists(st.sampled_from([role for role in ROLES if ROLE_WORDS.get(role)]), max_size=3)
    size, columns = draw(st.integers(1, 8)), []

    def cells(kind):
        return draw(st.lists(kind, min_size=size, max_size=size))

    for role in draw(st.sampled_from(CORES)) + draw(others):
        if role == "period":
            step, dated = draw(st.sampled_from([1, 7])), draw(st.booleans())
            values = [
                date(2026, 1, 1) + timedelta(step * n) if dated else n + 1 for n in range(size)
            ]
        elif role in ("created", "fixed", "updated"):
            values = cells(DAYS)
        elif role in NUMERIC | RISING:
            values = cells(st.integers(0, 9))
            values = np.cumsum(values) if role in RISING else values
        else:
            values = cells(st.sampled_from(WORDS))
        columns.append([draw(st.sampled_from(ROLE_WORDS[role][:4])), *map(str, values)])
    for _ in range(draw(st.integers(0, 3))):
        column = columns[draw(st.integers(0, len(columns) - 1))]
        column[draw(st.integers(0, size))] = draw(st.sampled_from(AWKWARD))
    return list(zip(*columns, strict=True))


@st.composite
def mutated(draw, files):
    data = draw(files)
    pieces = st.binary(max_size=3) | st.sampled_from([*AWKWARD, *",;\n\r[]{}<>&"]).map(str.encode)
    for _ in range(draw(st.integers(1, 3))):
        place, cut = draw(st.integers(0, len(data))), draw(st.sampled_from([0, 1, 10, 10**6]))
        data = data[:place] + draw(pieces) + data[place + cut :]
    return data


def as_csv(rows, separator, encoding):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding, errors="replace")


def as_json(rows, form):
    items = [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
    forms = [items, rows, {"issues": [{"fields": item} for item in items], "total": 9}]
    forms += [{name: cells for name, *cells in zip(*rows, strict=True)}]
    return json.dumps(forms[form]).encode()


def as_html(rows, tag):
    lines = ("<tr>" + "".join(tag + html.escape(cell) for cell in row) for row in rows)
    return f"<table>{''.join(lines)}</table>".encode()


CSV = st.builds(
    as_csv, tables(), st.sampled_from(",;\t|"), st.sampled_from(["utf-8", "utf-16", "cp932"])
)
JSON = st.builds(as_json, tables(), st.integers(0, 3))
HTML = st.builds(
    as_html, tables(), st.sampled_from(["<td>", "<th><p>", "<td colspan=2>", "<td rowspan=2>"])
)
KEYS = ["issues", "fields", "data", "columns", "nodes", "edges", "node", "name", "labels", "0"]
KEYS += [
    "created_at",
    "errors",
    "errorMessages",
    "message",
    "total",
    "pageInfo",
    "status",
    "\ud800",
]
TREES = st.recursive(
    st.sampled_from([None, True, 3, 0.5, "bug", "2026-01-05", "\ud800"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=3)
    ),
    max_leaves=10,
).map(lambda tree: json.dumps(tree).encode())


def check(data, choices):
    try:
        reading = read_file(data, ImportChoices(**choices))
    except InputError as error:
        assert error.message.worded() and error.message.with_flags()
        return
    history = reading.history
    left_out = [row for rows in reading.account.left_out.values() for row in rows.tolist()]
    assert len(set(left_out)) == len(left_out)
    assert len(reading.rows_for(None, reading.rows)) + len(left_out) == reading.rows
    assert 0 < history.end < np.inf
    assert history.times.shape == history.counts.shape
    assert (np.diff(history.times, prepend=0, append=history.end) >= 0).all()
    assert (history.counts >= 0).all()
    if reading.shape == "bugs":
        assert history.total == reading.counted_rows
    if fixes := history.fixes:
        assert fixes.found.size == fixes.closed.size == history.total
        assert np.isfinite(fixes.found).all()
        assert not (fixes.closed < fixes.found).any()
    assert all(np.isfinite(series.values).all() for series in history.series.values())


@tries(100)
@given(st.binary() | st.text().map(str.encode), CHOICES)
def test_any_bytes(data, choices):
    check(data, choices)


@tries(120)
@given(mutated(st.integers(0, len(SAMPLES) - 1).map(SAMPLES.__getitem__)), CHOICES)
def test_damaged_samples(data, choices):
    check(data, choices)


@tries(200)
@given(CSV, CHOICES)
@example(b"Created\n2026-01-05 10:00" + b"0" * 5000, {})
def test_awkward_csv(data, choices):
    check(data, choices)


@tries(150)
@given(JSON | TREES | mutated(JSON), CHOICES)
def test_awkward_json(data, choices):
    check(data, choices)


@tries(80)
@given(HTML | mutated(HTML), CHOICES)
@example(b"<table><tr><td>&#" + b"1" * 5000 + b";</table>", {})
def test_awkward_html(data, choices):
    check(data, choices)


def cells_or_error(data):
    try:
        grid = delimited.read_delimited(data, JUDGE)
    except InputError as error:
        return str(error)
    widths = None if grid.widths is None else grid.widths.tolist()
    return [column.to_pylist() for column in grid.columns], widths, grid.warnings


@tries(300)
@given(
    st.lists(st.sampled_from([*'aé1,,;  ""\n\n\r\ufeff', "\r\n", '"a"', '"a\nb"']), max_size=30),
    st.sampled_from([3, 8, 20, 1000]),
)
def test_a_large_csv_has_the_cells_and_errors_of_a_small_one(pieces, block):
    data = ("sep=,\n" + "".join(pieces)).encode()
    expected = cells_or_error(data)
    with patch.multiple(delimited, LARGE=0, _BLOCK=block):
        assert cells_or_error(data) == expected


def test_uneven_rows_and_stray_marks_stay_on_the_quick_path(monkeypatch):
    monkeypatch.setattr(delimited, "LARGE", 0)
    monkeypatch.delattr(delimited, "_read_carefully")
    columns, widths, _ = cells_or_error(b'a,b,c\r\n5" disk\r\n\r\n"x"y, "p,q"\n"\n"\r\n')
    assert columns == [["a", '5" disk', "", "xy", "\n"], ["b", "", "", "p,q", ""], ["c", *[""] * 4]]
    assert widths == [3, 1, 0, 2, 1]


def test_a_very_long_description_is_read(read):
    log = "at run(Main.java:12) [main] x" * 26_000
    assert read(f"Description,Created\n{log},2026-01-05\nCrash,2026-01-06\n").history.total == 2
