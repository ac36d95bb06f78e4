"""The account of every row: counted, or left out for one reason."""

from __future__ import annotations

import re

import numpy as np
import pyarrow.compute as pc

from reliability_core.errors import InputError
from reliability_core.reading.cells.columns import Mask, Table
from reliability_core.reading.phrases import counted
from reliability_core.reading.schema.headers import TOTALS
from reliability_core.text import clean, key

TOTALS_ROW = "a totals row"
_FOOT = 3


class RowAccount:
    """Rows are left out for the first reason that applies. Remarks are gathered on the way."""

    def __init__(self, table: Table) -> None:
        self.table = table
        #: 0 for a counted row, and otherwise one more than the reason's place in `reasons`.
        self.codes = np.zeros(table.rows, np.int32)
        self.reasons: list[str] = []
        self.notes = list(table.notes)
        self.warnings: list[str] = []
        self.leave_out(_header_repeats(table), "a repeat of the header")
        self.leave_out(_totals_rows(table), TOTALS_ROW)

    @property
    def kept(self) -> Mask:
        return self.codes == 0

    def leave_out(self, rows: Mask, reason: str) -> None:
        rows = rows & self.kept
        if rows.any():
            if reason not in self.reasons:
                self.reasons.append(reason)
            self.codes[rows] = self.reasons.index(reason) + 1

    def left_out(self) -> dict[str, int]:
        rows = np.bincount(self.codes, minlength=len(self.reasons) + 1)[1:].tolist()
        return dict(sorted(zip(self.reasons, rows, strict=True), key=lambda item: -item[1]))

    def require_rows(self) -> None:
        if not self.kept.any():
            raise InputError(
                f"No row is left to count. {self._why()} Loosen the filters, types or dates."
            )

    def summary(self) -> list[str]:
        kept, rows = int(self.kept.sum()), self.table.rows
        if kept == rows:
            return [f"All {rows:,} rows count." if rows > 1 else "The one row counts."]
        return [f"{kept:,} of {counted(rows, 'row')} count{'s' * (kept == 1)}.", self._why()]

    def _why(self) -> str:
        parts = [f"{reason} ({counted(rows, 'row')})" for reason, rows in self.left_out().items()]
        return f"Left out: {'; '.join(parts)}."


def _header_repeats(table: Table) -> Mask:
    """Exports joined end to end keep their headers."""
    same = np.full(table.rows, table.has_header)
    for column in table.columns[:3]:
        if same.any():
            same &= pc.equal(pc.utf8_trim(column.cells, " \ufeff"), column.header).to_numpy()
    return same


def _totals_rows(table: Table) -> Mask:
    totals = np.zeros(table.rows, bool)
    for row in range(max(table.rows - _FOOT, 1), table.rows):
        cells = (clean(column.cells[row].as_py()) for column in table.columns)
        totals[row] = key(re.sub(r"[:=] ?[\d,.]*$", "", next(filter(None, cells), ""))) in TOTALS
    return totals
