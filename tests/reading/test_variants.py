"""Each shape, saved again as people and spreadsheets save it."""

import re

import pytest

SAMPLES = {
    "bugs": (
        "ID,Type,Status,Created\n1,Bug,Open,2026-03-13\n2,Task,Open,2026-03-14\n"
        "3,Bug,Duplicate,2026-03-14\n4,Bug,Closed,2026-03-15\n",
        ([1, 2, 3], [1, 0, 1]),
    ),
    "counts": ("Week,Bugs,Hours\n1,12,10.5\n2,0,20\n3,4,8\n", ([1, 2, 3], [12, 0, 4])),
    "dated": (
        "Date,Found,Fixed\n2026-03-13,5,1\n2026-03-14,7,2\n2026-03-16,1,3\n",
        ([1, 2, 3, 4], [5, 7, 0, 1]),
    ),
    "sfrat": ("T,FC,CFC\n1,6,6\n2,0,6\n3,4,10\n", ([1, 2, 3], [6, 0, 4])),
    "times": ("FN,IF,FT\n1,3.5,3.5\n2,30,33.5\n3,2,35.5\n", ([3.5, 33.5, 35.5], [1, 1, 1])),
    "srats": ("time,fault,indicator\n2.5,3,0\n1,0,1\n4,2,0\n", ([2.5, 3.5, 7.5], [3, 1, 2])),
}


def rows(change):
    return lambda text: "".join(",".join(change(r.split(","))) + "\n" for r in text.splitlines())


def dates(spelling):
    return lambda text: re.sub(r"(\d{4})-(\d\d)-(\d\d)", spelling, text)


def below_header(cell):
    def insert(text):
        header, body = text.split("\n", 1)
        return f"{header}\n{','.join([cell] * len(header.split(',')))}\n{body}"

    return insert


KINDS = {
    "as it is": str,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "Excel's Unicode text": lambda text: text.replace(",", "\t").encode("utf-16"),
    "Windows line ends": lambda text: text.replace("\n", "\r\n"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "decimal comma": lambda text: text.replace(",", ";").replace(".", ","),
    "sep line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "title rows": lambda text: "Release test\nExported for review\n\n" + text,
    "blank lines": lambda text: text.replace("\n", "\n\n"),
    "upper case": str.upper,
    "full-width digits": lambda text: re.sub(r"\d", lambda d: chr(ord(d[0]) + 0xFEE0), text),
    "all quoted": rows(lambda cells: [f'"{cell}"' for cell in cells]),
    "stray spaces": rows(lambda cells: [f" {cell} " for cell in cells]),
    "columns reversed": rows(reversed),
    "trailing separator": rows(lambda cells: [*cells, ""]),
    "whole numbers with a point": rows(lambda cells: [c + ".0" * c.isdigit() for c in cells]),
    "dashes for units": below_header("-"),
    "units in brackets": below_header("[n]"),
    "day first": dates(r"\3.\2.\1"),
    "month first": dates(r"\2/\3/\1"),
    "month name": dates(r"\3 March \1"),
    "year last": dates(r"Fri Mar \3 09:00:00 CET \1"),
    "serial dates": dates(lambda day: str(46081 + int(day[3]))),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", SAMPLES)
def test_a_file_saved_another_way_gives_the_same_history(read, shape, kind):
    text, expected = SAMPLES[shape]
    history = read(KINDS[kind](text)).history
    assert (history.times.tolist(), history.counts.tolist()) == expected


@pytest.mark.parametrize("cell", ["", "NaN", "n/a", "inf", "#DIV/0!", "about 5"])
def test_a_count_that_is_no_number_is_refused_with_its_row(refusal, cell):
    assert "Row 2" in str(refusal(f"Week,Bugs\n1,{cell}\n2,3\n3,1\n"))
