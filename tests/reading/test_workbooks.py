from datetime import date, datetime, time, timedelta

import pytest
from reading import writers

from reliability_core.reading.formats import limits
from reliability_core.reading.formats.containers import open_grid
from reliability_core.reading.schema.tables import JUDGE

WEEKS = [["Week", "Bugs"], [1, 5.0], [2, 3.0]]
SHEET = "xl/worksheets/sheet1.xml"
every_format = pytest.mark.parametrize("write", [writers.xlsx, writers.xls, writers.ods])


@every_format
def test_the_only_sheet_with_data_is_read(read, write):
    reading = read(write({"About": [["Notes"], ["Ask Ann"]], "Empty": [], "Counts": WEEKS}))
    assert reading.history.counts.tolist() == [5, 3]
    assert reading.sheets == ("About", "Empty", "Counts")
    assert any("sheet “Counts”" in note for note in reading.history.notes)


@every_format
def test_several_sheets_are_asked_about(read, refusal, write):
    book = write(
        {
            "SYS1": [["FN", "IF", "FT"], [1, 3, 3], [2, 0, 3], [3, 7.5, 10.5]],
            "J1": [["T", "FC", "CFC"], [1, 6, 6], [2, 1, 7]],
            "DATA1": [["CFC", "T"], [4, 1], [9, 2]],
            "SRATS": [["time", "fault", "indicator"], [1, 2, 0], [1, 0, 1]],
            "Sheet3": [],
        }
    )
    question = refusal(book)
    assert question.option == "sheet"
    assert 'sheet="SYS1" (--sheet' in str(question)
    totals = {name: read(book, sheet=name.lower()).history.total for name, _ in question.choices}
    assert totals == {"SYS1": 3, "J1": 7, "DATA1": 9, "SRATS": 3}
    assert "“SYS1”, “J1”" in str(refusal(book, sheet="J2"))
    assert "Sheet “Sheet3”: The file has only empty" in str(refusal(book, sheet="Sheet3"))


def test_a_hidden_sheet_is_read_only_by_name(read):
    book = writers.xlsx({"Counts": WEEKS, "Old": WEEKS[:2]}, hidden=["Old"])
    assert (read(book).history.total, read(book, sheet="Old").history.total) == (8, 5)


@every_format
def test_cells_read_as_they_are_shown(write):
    row = [5.0, "3.10", 0.1 + 0.2, 1234567890123, date(2026, 3, 4), datetime(2026, 3, 4, 18, 30)]
    cells = [column[0].as_py() for column in open_grid(write({"A": [row]}), None, JUDGE).columns]
    assert cells == ["5", "3.10", "0.3", "1234567890123", "2026-03-04", "2026-03-04 18:30:00"]


def test_clocks_and_durations():
    grid = open_grid(writers.xlsx({"A": [[time(9, 5), timedelta(hours=30), True]]}), None, JUDGE)
    assert [column[0].as_py() for column in grid.columns] == ["09:05:00", "30:00:00", "true"]


@every_format
def test_rows_keep_their_numbers(read, write):
    rows = [["Bug log"], [], ["ID", "Found"], [1, date(2026, 1, 1)], [2, 46025]]
    reading = read(write({"A": [[], [], *([None, None, *row] for row in rows)]}))
    assert reading.history.counts.tolist() == [1, 0, 1]
    assert reading.rows_for(None)["Row"].tolist() == [6, 7]


def test_a_formula_error_is_not_a_zero(refusal):
    assert "Row 4" in str(refusal(writers.xlsx({"A": [*WEEKS, [3, "#DIV/0!"], [4, 1]]})))


@pytest.mark.parametrize("corner", ["XFD1048576", "CQ1048576"])
def test_a_stray_cell_far_away_spoils_only_its_sheet(read, refusal, corner):
    parts = writers.unzipped(writers.xlsx({"Stray": WEEKS, "Sound": WEEKS}))
    stray = f'<row r="1048576"><c r="{corner}"><v>1</v></c></row></sheetData>'
    book = writers.zipped(parts | {SHEET: parts[SHEET].replace(b"</sheetData>", stray.encode())})
    assert "limit of 30,000,000 cells" in str(refusal(book, sheet="Stray"))
    assert [name for name, _ in refusal(book).choices] == ["Sound", "Stray"]
    assert read(book, sheet="Sound").history.total == 8


def test_the_limit_on_cells(refusal, monkeypatch):
    monkeypatch.setattr(limits, "MOST_CELLS", 5)
    assert "limit of 5 cells" in str(refusal(writers.xls({"A": WEEKS})))


def test_a_web_page_saved_as_excel(read):
    page = """<html><head><style>td { color: red }</style></head><body>
        <table><tr><td colspan=3>Jira</td></tr><tr><td>Displaying 3 issues</td></tr></table>
        <table><thead><tr><th>Issue Type<th>Summary<th>Created</thead>
        <tr><td rowspan=1><a>Bug</a><td rowspan=2><table><tr><td>x</table><td>14/Mar/26&nbsp;9:00
        <tr><td>Bug<td>16/Mar/26 9:00<tr><td colspan=2>Task<td>16/Mar/26 9:00</table></html>"""
    assert read(page).history.counts.tolist() == [1, 0, 1]


def locked_ods():
    manifest = "<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>"
    parts = writers.unzipped(writers.ods({"A": WEEKS}))
    return writers.zipped(parts | {"META-INF/manifest.xml": manifest})


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: writers.xlsx({"A": WEEKS})[:-40], "cut off"),
        (lambda: writers.xls({"A": WEEKS})[:900], "cut off"),
        (lambda: writers.xlsx({"A": [], "B": []}), "No sheet has"),
        (lambda: writers.zipped({"bugs.csv": "Week,Bugs"}), "“bugs.csv”. Unpack"),
        (lambda: writers.zipped({"word/document.xml": ""}), "not a workbook"),
        (lambda: b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (locked_ods, "password"),
        (lambda: '<?xml version="1.0"?><Workbook><Table><Row/></Table></Workbook>', "as xlsx"),
        (lambda: writers.html(WEEKS)[:-30], "cut off"),
    ],
)
def test_refusals(refusal, make, cause):
    assert cause in str(refusal(make()))
