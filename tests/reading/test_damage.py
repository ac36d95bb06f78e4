"""A damaged file of any container gives a history or an `InputError`, and nothing else."""

import contextlib
import json
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading import writers

from reliability_core.errors import InputError
from reliability_core.reading import read_file

ROWS = [["Key", "Type", "Created"], ["é", "Bug", "2026-03-14"], ["B", "Bug", "2026-03-16"]]
SHEETS = {"Bugs": [*ROWS, [3, "Bug", date(2026, 3, 17)]], "Empty": []}
TEXTS = {
    "csv": writers.delimited(ROWS).encode(),
    "utf-16": writers.delimited(ROWS, "\t").encode("utf-16"),
    "json": writers.json_array(ROWS).encode(),
    "jsonl": writers.json_lines(ROWS).encode(),
    "html": writers.html(ROWS).encode(),
}
BOOKS = {"xlsx": writers.xlsx(SHEETS), "xls": writers.xls(SHEETS), "ods": writers.ods(SHEETS)}
SCRAPS = [
    b"",
    b"\0",
    b"\xff\xff\xff\x7f",
    b"99999",
    b"<![",
    b"null",
    *map(str.encode, '"[]{}<>,\\\n'),
]
CUTS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([None, 0, 1, 9, 10**6]), st.sampled_from(SCRAPS)),
    min_size=1,
    max_size=3,
)


def damaged(data, cuts):
    for share, length, scrap in cuts:
        place = int(share * len(data))
        data = data[:place] + scrap + data[place + (len(scrap) if length is None else length) :]
    return data


def check(data):
    with contextlib.suppress(InputError):
        reading = read_file(data)
        assert reading.counted_rows + sum(reading.left_out.values()) == reading.rows
        assert 0 < reading.history.end < np.inf


@pytest.mark.parametrize("kind", TEXTS)
@settings(max_examples=100)
@given(cuts=CUTS)
def test_text(kind, cuts):
    check(damaged(TEXTS[kind], cuts))


@pytest.mark.parametrize("kind", BOOKS)
@settings(max_examples=25)
@given(cuts=CUTS)
def test_workbooks(kind, cuts):
    check(damaged(BOOKS[kind], cuts))


@pytest.mark.parametrize(
    ("kind", "part"), [("xlsx", "xl/worksheets/sheet1.xml"), ("ods", "content.xml")]
)
@settings(max_examples=15)
@given(cuts=CUTS)
def test_sheets_in_a_sound_archive(kind, part, cuts):
    parts = writers.unzipped(BOOKS[kind])
    check(writers.zipped(parts | {part: damaged(parts[part], cuts)}))


KEYS = ["Created", "Bugs", "fields", "data", "columns", "nodes", "node", "name", "errors", "0", ""]


@settings(max_examples=300)
@given(
    st.recursive(
        st.sampled_from([None, True, 1, -2.5, float("nan"), "", "2026-03-14", "\ud800"]),
        lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner),
        max_leaves=12,
    )
)
def test_json_of_any_structure(document):
    check(json.dumps(document).encode())
