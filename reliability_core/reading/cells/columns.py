"""A grid with its header found: named columns, and rows that keep their numbers."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from reliability_core.errors import InputError
from reliability_core.messages import Message
from reliability_core.reading.formats import limits
from reliability_core.reading.formats.grid import Grid
from reliability_core.reading.phrases import counted, listed, quoted
from reliability_core.reading.schema.headers import BLANKS, HEADER_WORDS, UNITS, keys_of
from reliability_core.text import clean, key

Mask = NDArray[np.bool_]

_SAMPLE = 200
# A number, or the start of a date.
_VALUE = re.compile(
    r"[-+]?[\d.,]+(e[-+]?\d+)?$|\d{1,4}[-/.年 ]+\w+\.?[-/.月, ]+\d|\w{3,9}\.? \d{1,2},? \d{4}"
)


@dataclass(frozen=True, eq=False)
class Column:
    """Work is done on the distinct `values`, and spread to the rows through `codes`."""

    header: str
    cells: pa.ChunkedArray
    #: Each row's number, as a spreadsheet shows it.
    row_numbers: NDArray[np.int64]
    decimal_comma: bool = False

    @cached_property
    def _encoded(self) -> pa.DictionaryArray:
        return self.cells.combine_chunks().dictionary_encode()

    @cached_property
    def codes(self) -> NDArray[np.int32]:
        return self._encoded.indices.to_numpy()

    @cached_property
    def values(self) -> pa.StringArray:
        """The distinct cells, trimmed, with "" for each way of writing nothing."""
        values = self._encoded.dictionary
        if not pc.all(pc.string_is_ascii(values)).as_py():
            values = pa.array([clean(value) for value in values.to_pylist()], pa.string())
        values = pc.utf8_trim_whitespace(values)
        return pc.if_else(pc.is_in(pc.ascii_lower(values), pa.array(BLANKS)), "", values)

    @cached_property
    def texts(self) -> list[str]:
        return self.values.to_pylist()

    @cached_property
    def filled(self) -> Mask:
        return pc.not_equal(self.values, "").to_numpy(zero_copy_only=False)[self.codes]

    @cached_property
    def sample(self) -> list[str]:
        """Some of the first cells that hold something, to judge the column by."""
        cells = self.cells.filter(pc.not_equal(self.cells, ""))[:_SAMPLE].to_pylist()
        return [text for text in map(clean, cells) if text.lower() not in BLANKS]

    def mostly(self, test: Callable[[str], object]) -> bool:
        return bool(self.sample) and 2 * sum(map(bool, map(test, self.sample))) >= len(self.sample)

    def rows_where(self, test: Callable[[str], bool]) -> Mask:
        return np.array([test(text) for text in self.texts], bool)[self.codes]

    def cite(self, row: int) -> Message:
        """The start of a sentence about one cell."""
        place = {"row": self.row_numbers[row], "header": self.header}
        if cell := self.cells[row].as_py().strip():
            return Message("cell", "Row {row} has {cell:q} in {header:q}", cell=cell[:200], **place)
        return Message("empty-cell", "Row {row} has nothing in {header:q}", **place)

    def cite_first(self, rows: Mask) -> Message | None:
        return self.cite(int(rows.argmax())) if rows.any() else None

    def refuse(self, bad: Mask, problem: str) -> None:
        if bad.any():
            raise InputError(f"{self.cite(int(bad.argmax()))}{problem}")


@dataclass(frozen=True, eq=False)
class Table:
    columns: tuple[Column, ...]
    row_numbers: NDArray[np.int64]
    has_header: bool
    notes: tuple[str, ...]

    @property
    def rows(self) -> int:
        return self.row_numbers.size

    @cached_property
    def headers(self) -> tuple[str, ...]:
        """Each header once, though Jira repeats some."""
        return tuple(dict.fromkeys(column.header for column in self.columns))

    def repeats(self, header: str) -> list[Column]:
        return [column for column in self.columns if column.header == header]

    def column(self, header: str) -> Column:
        repeats = self.repeats(header)
        return next((column for column in repeats if column.sample), repeats[0])

    def find(self, name: str) -> str:
        """The header that a user means by `name`."""
        for same in (str, key):
            for header in self.headers:
                if same(header) == same(name):
                    return header
        raise InputError(
            f"No column is named {quoted(name)}. The columns are {listed(self.headers, 40)}."
        )


def make_table(grid: Grid) -> Table:
    used = np.flatnonzero(~_blank_rows(grid.columns))
    if not used.size:
        raise InputError("The file has only empty cells. Export the bugs again, with a header row.")
    top = used[: limits.HEAD_ROWS]
    window = [cells[: int(top[-1]) + 1].take(top).to_pylist() for cells in grid.columns]
    head = [[clean(cell) for cell in row] for row in zip(*window, strict=True)]
    first, has_header = _first_data_row(head) if grid.headers is None else (0, False)
    kept = used[first:]
    if not kept.size:
        raise InputError(
            f"The file has no rows of data below {listed(filter(None, head[-1]), 5)}. "
            "Export it again, with at least one bug."
        )
    limits.check_rows(kept.size)
    names = head[first - 1] if has_header else [""] * len(grid.columns)
    if grid.headers is not None:
        names = [clean(header) for header in grid.headers]
    gaps = int(kept[-1] - kept[0] + 1 - kept.size)
    numbers = kept + grid.first_row
    columns = []
    for place, (name, cells) in enumerate(zip(names, grid.columns, strict=True)):
        cells = cells.take(kept) if gaps else cells.slice(int(kept[0]), kept.size)
        column = Column(name or f"Column {place + 1}", cells, numbers, grid.decimal_comma)
        if has_header and grid.widths is not None and place >= grid.widths[used[first - 1]]:
            column.refuse(
                column.filled,
                ", beyond the last header, so its cells may have shifted. "
                "Put quotation marks round any cell that holds the separator, or add a header.",
            )
        if name or column.filled.any():
            columns.append(column)
    if not columns:
        raise InputError("The file has no values. Export the bugs again, with a header row.")
    notes = list(grid.notes)
    if titles := first - has_header:
        notes.append(f"Skipped {counted(titles, 'title row')} above the table.")
    if gaps:
        notes.append(f"Skipped {counted(gaps, 'empty row')}.")
    return Table(tuple(columns), numbers, any(names), tuple(notes))


def _blank_rows(columns: Sequence[pa.ChunkedArray]) -> Mask:
    blank = np.ones(len(columns[0]) if columns else 0, bool)
    for cells in columns:
        if not blank.any():
            break
        blank &= pc.equal(pc.utf8_trim_whitespace(cells), "").to_numpy()
    return blank


def _first_data_row(head: list[list[str]]) -> tuple[int, bool]:
    """Where the data starts, and whether the row before it is a header."""
    filled = [sum(map(bool, row)) for row in head]
    valued = [any(_VALUE.match(cell) for cell in row) for row in head]
    known = [len({c for c in row if HEADER_WORDS.intersection(keys_of(c))}) for row in head]
    usual = float(np.median(filled[len(filled) // 2 :]))
    wide = [2 * cells > usual for cells in filled]
    candidates: list[int] = []
    run = 0
    for index, row in enumerate(head):
        # "Week, 2025, 2026" is a header, though it holds numbers.
        if not valued[index] or (key(row[0]) in UNITS and not index):
            if wide[index] or known[index]:
                candidates.append(index)
            run = 0
        elif (run := run + (filled[index] >= usual)) == 3:
            break
    if not candidates:
        return wide.index(True), False
    best = max(candidates, key=lambda i: (wide[i], min(known[i], 2), filled[i], -i))
    # Unknown words above the first values: the header is the last such row, the rest are titles.
    while not known[best] and best + 1 in candidates and filled[best + 1] == filled[best]:
        if not any(valued[best + 1 : best + 4]):
            break
        best += 1
    return best + 1, True
