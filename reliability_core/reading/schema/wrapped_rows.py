"""Rows that sit whole in one cell, as when a spreadsheet opens a CSV by the wrong separator."""

from __future__ import annotations

import csv
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from reliability_core.messages import Message
from reliability_core.reading.cells.date_formats import is_date
from reliability_core.reading.cells.numbers import is_number
from reliability_core.reading.formats.delimited import read_delimited
from reliability_core.reading.formats.grid import Grid, Judge, text_column

_TOP = 30
_NOTE = Message("rows-unwrapped", "Rows that sat whole in one cell were split into their columns.")


def unwrap(grid: Grid, judge: Judge) -> Grid:
    if grid.headers is not None or not grid.columns:
        return grid
    top = zip(*(cells[:_TOP].to_pylist() for cells in grid.columns), strict=True)
    rows = [row for row in top if any(row)]
    if len(rows) < 2:
        return grid
    if any(rows[0][1:]):
        return _some_rows(grid, max(place for place, cell in enumerate(rows[0]) if cell) + 1)
    for separator in ",;\t":
        width = len(_split(rows[0][0], separator))
        whole = [row[0] for row in rows if not any(row[1:]) and _is_row(row[0], separator, width)]
        if rows[0][0] in whole and len(whole) > max(1, len(rows) / 2):
            return _all_rows(grid, "," if separator == ";" else ";", judge)
    return grid


def _split(text: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([text], delimiter=separator), [])
    except csv.Error:
        return []


def _is_row(text: str, separator: str, width: int) -> bool:
    if width < 2 or len(_split(text, separator)) != width:
        return False
    # "March 3, 2026" is one value. "1,20" under "Week,Bugs" is two.
    return width > 3 or len(text) > 60 or not is_date(text)


def _all_rows(grid: Grid, outer: str, judge: Judge) -> Grid:
    if is_number(next(filter(None, grid.columns[0][:_TOP].to_pylist()))):
        return grid
    # A row that held the wrong separator was cut there.
    lines = pc.utf8_rtrim(pc.binary_join_element_wise(*grid.columns, outer), outer)
    inner = read_delimited("\n".join([*lines.to_pylist(), ""]).encode(), judge)
    return replace(
        grid,
        columns=inner.columns,
        widths=inner.widths,
        decimal_comma=inner.decimal_comma,
        notes=(*grid.notes, _NOTE),
    )


def _some_rows(grid: Grid, width: int) -> Grid:
    """The header was split as usual, and only rows with quotation marks of their own were not."""
    first, *others = grid.columns
    alone = pc.equal(others[0], "")
    if not pc.any(alone).as_py():
        return grid
    alone = pc.and_(alone, pc.greater_equal(pc.count_substring(first, ","), width - 1))
    for cells in others[1:]:
        if pc.any(alone).as_py():
            alone = pc.and_(alone, pc.equal(cells, ""))
    places = np.flatnonzero(alone.to_numpy())
    rows = {
        place: cells
        for place, text in zip(places, first.take(places).to_pylist(), strict=True)
        if len(cells := _split(text.rstrip(";"), ",")) == width
        and not (is_date(text[:60]) or is_number(text))
        and any(is_date(cell[:60]) for cell in cells)
    }
    if not rows:
        return grid
    wrapped = np.zeros(len(first), bool)
    wrapped[list(rows)] = True
    columns = list(grid.columns)
    for place, split in enumerate(zip(*rows.values(), strict=True)):
        new = text_column(split).combine_chunks()
        columns[place] = pa.chunked_array(
            [pc.replace_with_mask(columns[place].combine_chunks(), pa.array(wrapped), new)]
        )
    widths = None if grid.widths is None else np.where(wrapped, width, grid.widths)
    return replace(grid, columns=columns, widths=widths, notes=(*grid.notes, _NOTE))
