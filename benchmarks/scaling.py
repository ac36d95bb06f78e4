"""Scaling: awkward files at one size and at four times that, and uneven CSVs against pandas.

Every file is simulated, and every time is the processor's. A ratio near 4 is linear, and one near
16 is quadratic. Words on the command line choose the families whose names hold them.
"""

import io
import json
import sys
import time
from contextlib import suppress
from datetime import date, timedelta
from functools import partial

import pandas as pd

from reliability_core import InputError
from reliability_core.reading import read_file
from shipwhen.charts import placement
from shipwhen.project import saving
from shipwhen.project.project import Project
from shipwhen.report import spreadsheet, typeset
from shipwhen.report.document import Document, Figure, Section
from shipwhen.ui import show
from shipwhen.wording.table import Table

FILLS = {
    "brackets": "([",
    "spaces": " ",
    "digits": "1",
    "quotes": "\"'",
    "commas": ",",
    "words": "in a ",
    "colons": ":a",
    "years": "年",
    "accents": "\u0301\u0316",
}
BUG = ("Summary", "Type", "Labels", "Status", "Version", "Created", "Resolved")
DAY = "2026-01-05"


def day(row):
    return str(date(2026, 1, 5) + timedelta(row % 60 * (row % 7) // 7))


def csv(headers, rows):
    return pd.DataFrame(rows, columns=headers).to_csv(index=False).encode()


def read(*files):
    for data in files:
        with suppress(InputError):
            read_file(data)


def long_cells(fill, n):
    """One long text in each column in turn, and in each header, and then in what is shown."""
    text = f"1{fill * (n // len(fill))}x"
    bugs = [["Crash", "Bug", "ui", "Closed", "1.0", day(row), "2026-04-01"] for row in range(20)]
    counts = [[str(week), "3", "8"] for week in range(1, 9)]
    files = []
    for headers, rows in ((BUG, bugs), (("Week", "Bugs", "Effort"), counts)):
        for place in range(len(headers)):
            first, renamed = list(rows[-1]), list(headers)
            first[place] = renamed[place] = text
            files += [csv(headers, [first, *rows, first]), csv(renamed, rows)]

    def work():
        read(*files)
        show.plain(text)
        spreadsheet.as_csv(Table("", (text,), ((text,),)))

    return work


def columns(header, cell, n):
    headers = ["Created", *(header.format(k) for k in range(n))]
    rows = [[day(row), *(cell.format(k + row) for k in range(n))] for row in range(8)]
    return partial(read, csv(headers, rows))


def values(header, cell, n):
    """Read and saved."""
    data = csv(
        ["Created", header],
        [[day(row), cell.format(row) if row % 2 else "bug"] for row in range(n)],
    )

    def work():
        reading = read_file(data)
        saving.save(Project(reading.history, bugs=reading.bugs))

    return work


def sheets(n):
    file = io.BytesIO()
    with pd.ExcelWriter(file) as book:
        for k in range(n):
            pd.DataFrame({"Created": [DAY] * 3}).to_excel(book, sheet_name=f"S{k}", index=False)
    return partial(read, file.getvalue())


def page(piece, n):
    return partial(read, f"<table><tr><td>Created<tr><td>{DAY}{piece * n}</table>".encode())


def json_labels(n):
    labels = [{"name": f"bug {k}"} for k in range(n)]
    return partial(read, json.dumps([{"created_at": DAY, "labels": labels}] * 4).encode())


def report(fill, n):
    """A PDF with a long text in each place that takes a user's words."""
    text = fill * (n // len(fill))
    section = Section("Data", [text], tables=[Table("Bugs", ("Title",), ((text,),))])
    document = Document(
        title=text,
        subtitle="",
        kind="ship",
        headline="Ship now",
        detail=text,
        figures=[Figure("9", "Bugs")] * 2,
        charts=[],
        assumptions=[("Version", text)],
        cautions=[text],
        footer=text,
        sections=[section],
    )
    return partial(typeset.pdf, document)


def chart_label(n):
    return partial(placement.wrap, "a" * n + " b" * n, 60, len)


FAMILIES = {
    **{f"long cell of {name}": (partial(long_cells, fill), 10_000) for name, fill in FILLS.items()},
    "columns of text": (partial(columns, "Field {}", "x{}"), 250),
    "columns of dates": (partial(columns, "Field {}", DAY), 250),
    "columns of labels": (partial(columns, "Labels", "bug {}"), 250),
    "columns to filter on": (partial(columns, "Component ({})", "x{}"), 250),
    "distinct labels": (partial(values, "Labels", "bug,area {}"), 4000),
    "distinct bug types": (partial(values, "Type", "bug {}"), 4000),
    "distinct rejections": (partial(values, "Status", "duplicate: {}"), 4000),
    "distinct versions": (partial(values, "Version", "1.{}"), 4000),
    "labels of a JSON item": (json_labels, 500),
    "sheets": (sheets, 50),
    "HTML, unclosed tags": (partial(page, "<a "), 5000),
    "HTML, unclosed comments": (partial(page, "<!--"), 5000),
    "HTML, unclosed attributes": (partial(page, "<a b='"), 5000),
    "HTML, nested tables": (partial(page, "<table><tr><td>"), 5000),
    "chart label": (chart_label, 50_000),
    "report, one long word": (partial(report, "a"), 1000),
    "report, many words": (partial(report, "a" * 22 + " "), 1000),
}


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def uneven(rows=1_000_000):
    days = [day(row) for row in range(420)]
    kinds = {
        "even": ("Saving fails", ",,"),
        "uneven": ("Saving fails", ""),
        "uneven, stray quotes": ('A 5" disk fails', ""),
    }
    for name, (summary, rest) in kinds.items():
        lines = (
            f"APP-{row},{days[row % 420]},Bug,"
            + (f"Saving fails {row},Closed,2026-04-01" if row % 3 else f"{summary} {row}{rest}")
            for row in range(rows)
        )
        data = "\n".join(["Key,Created,Type,Summary,Status,Resolved", *lines, ""]).encode()
        ours = seconds(partial(read_file, data))
        theirs = seconds(partial(pd.read_csv, io.BytesIO(data)))
        print(f"{rows:,} rows, {name:21}{ours:6.2f} s   pandas.read_csv {theirs:5.2f} s")


def main(words):
    for name, (family, n) in FAMILIES.items():
        if not words or any(word in name for word in words):
            family(n // 10)()  # Loads the libraries.
            small, large = (seconds(family(size)) for size in (n, 4 * n))
            print(f"{name:28} n = {n:6,} {small:7.3f} s {large:7.3f} s  ratio {large / small:4.1f}")
    if not words or "uneven" in words:
        uneven()


if __name__ == "__main__":
    main(sys.argv[1:])
