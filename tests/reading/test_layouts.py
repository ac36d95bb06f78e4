"""Teams' own sheets: totals, periods across, grouped headers, hints, covers and wrapped rows."""

from datetime import date

import pytest
from reading import writers

TOTAL = "a totals row"
DAYS = "2026-03-02,5\n2026-03-03,3\n{}\n2026-03-04,4\n2026-03-05,2\n{}\n"
LOG = "1,Crash,2026-03-02\n2,Hang,2026-03-03\n3,Total,2026-03-04\n"


@pytest.mark.parametrize(
    "label",
    [
        *(
            "小計",
            "週計",
            "3月計",
            "第1週 計",
            "合　計",
            "总计",
            "소계",
            "結合テスト計",
            "Итого",
            "",
        ),
        *("Week 1 total", "Sub-total", "Total for phase A", "March total", "Average", "Samtals"),
    ],
)
def test_subtotals_are_left_out(read, label):
    reading = read("Date,Bugs\n" + DAYS.format(f"{label},8", f"{label},6"))
    assert (reading.history.counts.tolist(), reading.left_out) == ([5, 3, 4, 2], {TOTAL: 2})
    assert reading.rows_for(TOTAL)["Row"].tolist() == [4, 7]


@pytest.mark.parametrize(
    "text",
    [
        "Week,Bugs\nAlles,8\n1,5\n2,3\n",
        "Week,Bugs\nWeek 1 total,5\nWeek 2 total,3\nGrand total,8\n",
        "Week,Note,Bugs\n1,,5\n2,,3\n,Total,9\n,Average,4.5\n",
        "Date,Team,Bugs\n2026-03-02,A,2\n2026-03-02,B,3\n2026-03-02,Total,5\n"
        "2026-03-03,A,3\n2026-03-03,Total,3\n",
        "工程,バグ数\n基本設計,5\n詳細設計,3\n計,8\n",
    ],
)
def test_totals_stand_anywhere(read, text):
    assert read(text).history.counts.tolist() == [5, 3]


def test_a_row_that_lost_its_date_is_no_subtotal(refusal):
    assert "Row 4" in str(refusal("Date,Bugs\n" + DAYS.format(",8", "")))


@pytest.mark.parametrize("header", ["ID,Title,Created", "Nro,Otsikko,Created"])
def test_a_bug_titled_total_counts(read, header):
    assert read(f"{header}\n{LOG}").history.total == 3


def test_a_long_list_loses_only_its_subtotal(read):
    reading = read(f"ID,Title,Created\n{LOG * 1000}Subtotal,3000,\n{LOG * 1000}")
    assert (reading.history.total, reading.left_out) == (6000, {TOTAL: 1})


@pytest.mark.parametrize(
    "text",
    [
        "Item,Week 1,Week 2,Week 3,Total,Remarks\nTests run,9,9,9,27,\nBugs,5,3,2,10,good\n",
        "Week,1,2,3\nBugs,5,3,2\n",
        "Report\n,Total,2026-03-02,2026-03-03,2026-03-04\n,,Mon,Tue,Wed\nDefects,10,5,3,2\n",
        "項目,,3/2,3/3,3/4\nテスト,予定,9,9,9\n,実績,8,8,8\nバグ数,予定,4,4,4\n,実績,5,3,2\n",
        ",2026年3月,,4月\n日,30,31,1\nバグ数,5,3,2\n",
        "Week,Bugs,,Tests,\n,Plan,Actual,Plan,Actual\n1,4,5,9,8\n2,4,3,9,8\n3,4,2,9,8\n",
        ",バグ数,\n週,予定,実績\n1,4,5\n2,4,3\n3,4,2\n",
        '"Week,Bugs"\n"1,5"\n"2,3"\n"3,2"\n',
    ],
)
def test_other_layouts_give_the_same_counts(read, text):
    assert read(text).history.counts.tolist() == [5, 3, 2]


def test_a_weekday_is_no_heading_for_periods(read):
    assert read("曜日,バグ数,修正数,工数\n月,1,2,3\n火,5,4,8\n").history.total == 6


def test_a_cell_across_is_cited_by_its_place(refusal):
    assert "Cell C3 has “x”" in str(refusal("Week,1,2,3\nTests run,9,9,9\nBugs,5,x,2\n"))


def test_stacked_blocks_are_refused(refusal):
    error = refusal("Item,W1,W2,W3\nBugs,5,3,2\nItem,W4,W5,W6\nBugs,1,1,0\n")
    assert error.message.code == "periods-across-twice"


@pytest.mark.parametrize(
    "hint",
    [
        ",<what went wrong>,<the day>",
        "自動,概要を記入,yyyy/mm/dd",
        "例,ログインできない,2025-01-01",
        "0,e.g. It crashes,e.g. 2025-01-01",
        "A unique number,What went wrong,The day it was found",
    ],
)
def test_a_hint_is_left_out(read, hint):
    reading = read(f"ID,Title,Created\n{hint}\n{LOG}")
    assert reading.history.counts.tolist() == [1, 1, 1]
    assert reading.left_out == {"a hint or example under the header": 1}


def test_a_bug_titled_example_counts(read):
    assert read(f"ID,Title,Created\n0,Example,2026-03-01\n{LOG}").history.total == 4


def test_only_some_rows_are_wrapped(read):
    text = f'ID,Title,Created\n{LOG}"4,""Slow, again"",2026-03-05"\n'
    assert read(text).history.counts.tolist() == [1, 1, 1, 1]


def test_the_log_is_told_from_the_sheets_beside_it(read, refusal):
    day = date(2026, 3, 2)
    sheets = {
        "Sheet1": [["版数", "作成日", "内容"], [1, day, "初版"]],
        "Lists": [["Severity", "Weight"], ["High", 3], ["Low", 1]],
        "一覧": [["No", "発見日"], [1, day], [2, day]],
    }
    history = read(writers.xlsx(sheets)).history
    assert history.total == 2
    assert "likeliest-sheet-read" in [note.code for note in history.notes]
    question = refusal(writers.xlsx({"Other": [["Wann", "Was"], [day, "x"]], **sheets}))
    assert [name for name, _ in question.choices] == ["一覧", "Other", "Sheet1", "Lists"]
