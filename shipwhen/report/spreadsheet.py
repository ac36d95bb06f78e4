"""A table as a CSV file that a spreadsheet opens safely."""

import csv
import io
import re

from shipwhen.wording.table import Table

_FORMULA = re.compile(r"\s*[=+\-@]")
_NUMBER = re.compile(r"-?\d{1,3}(,?\d{3})*(\.\d+)?")


def as_csv(table: Table) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [_cell(each) for each in row] for row in (table.headers, *table.rows)
    )
    # Without the mark, Excel takes UTF-8 for the local code page.
    return text.getvalue().encode("utf-8-sig")


def _cell(text: str) -> str:
    if _NUMBER.fullmatch(text):
        return text.replace(",", "")
    return f"'{text}" if _FORMULA.match(text) else text
