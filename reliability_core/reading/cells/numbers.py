"""Columns of numbers, with either decimal mark."""

from __future__ import annotations

import re

import numpy as np

from reliability_core.history import Array
from reliability_core.reading.cells.columns import Column, Mask, Table
from reliability_core.reading.schema.headers import UNITS
from reliability_core.text import key

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_GROUPED = {
    mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}([{mark} ']\d{{3}})+([{other}]\d+)?")
    for mark, other in (",.", ".,")
}
_UNIT = re.compile(r"[(\[]\D*[)\]]|#|%|(?i:count|bugs|faults|failures)|件")
# Sums of such numbers stay exact, and far from overflowing.
_LARGEST = 1e15


def is_number(text: str) -> bool:
    return not (np.isnan(_parse(text, ".")) and np.isnan(_parse(text, ",")))


def units_row(table: Table) -> Mask:
    """A first row that only gives each column's unit, such as "[h]", or a dash for none."""
    cells = [column.texts[column.codes[0]] for column in table.columns]
    units = all(not cell or _UNIT.fullmatch(cell) or key(cell) in UNITS for cell in cells)
    return (np.arange(table.rows) == 0) & (units and table.rows > 1)


def read_numbers(column: Column, rows: Mask, *, whole: bool = False) -> Array:
    """The numbers on `rows`, each of which must be 0 or more."""
    numbers = parse_numbers(column, whole=whole)
    column.refuse(rows & ~column.filled, ". Write a number there (0 for none), or delete the row.")
    column.refuse(rows & np.isnan(numbers), ", which is not a number. Correct it.")
    column.refuse(rows & (numbers < 0), ", which is negative. It must be 0 or more.")
    column.refuse(rows & (numbers > _LARGEST), ", which is too large. Correct it.")
    if whole:
        column.refuse(
            rows & (numbers != np.round(numbers)),
            ", which is not a whole number. Correct it, or choose another column.",
        )
    return numbers[rows]


def parse_numbers(column: Column, *, whole: bool = False) -> Array:
    """The number on each row, or NaN. One decimal mark serves the whole column."""

    def merit(numbers: Array) -> tuple[int, int]:
        read = numbers[~np.isnan(numbers)]
        return read.size, int((read == np.round(read)).sum()) if whole else 0

    readings = (
        np.array([_parse(text, mark) for text in column.texts], float)
        for mark in (",." if column.decimal_comma else ".,")
    )
    return max(readings, key=merit)[column.codes]


def _parse(text: str, decimal: str) -> float:
    group = "," if decimal == "." else "."
    if _GROUPED[group].fullmatch(text):
        text = re.sub(f"[{group} ']", "", text)
    elif group in text:
        return np.nan
    text = text.replace(decimal, ".")
    return float(text) if _PLAIN.fullmatch(text) else np.nan
