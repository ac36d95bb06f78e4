"""Columns that have no role of their own, but add to one that has."""

from __future__ import annotations

import re

import numpy as np

from reliability_core.reading.cells.columns import Column, Mask, Table
from reliability_core.reading.cells.date_formats import is_date
from reliability_core.reading.schema.headers import ROLE_WORDS, UNITS, keys_of
from reliability_core.reading.schema.layout import Layout
from reliability_core.reading.schema.vocabulary import merged
from reliability_core.text import key

_UNIT = re.compile(
    r"(?i)[(\[]\D*[)\]]|#|%|" + "|".join(map(re.escape, merged("values")["count_units"]))
)


def repeats_of(table: Table, header: str) -> list[Column]:
    """A column and its repeats, which pandas and Excel number: "Labels.1", "Labels_2"."""
    same = re.compile(re.escape(header) + r"([._]\d+)?")
    return [column for column in table.columns if same.fullmatch(column.header)]


def pull_requests(table: Table, layout: Layout) -> Mask:
    """GitHub's API lists them among the issues. A team's "Pull request" column links the fix."""
    rows = np.zeros(table.rows, bool)
    if layout.columns["created"].header.lower() == "created_at":
        for column in table.columns:
            if re.fullmatch(r"(?i)(is_)?pull_request([./_]\w*url)?", column.header):
                rows |= column.rows_where(lambda text: key(text) not in ("", "false", "no", "0"))
    return rows


def unused_rows(table: Table, layout: Layout) -> Mask:
    """A template numbers its rows ahead of use."""
    number = layout.columns.get("id")
    unused = ~layout.columns["created"].filled & (number is not None and len(table.columns) > 2)
    for column in table.columns:
        if column is not number and unused.any():
            unused &= ~column.filled
    return unused


def units_row(table: Table) -> Mask:
    """A first row that only gives each column's unit, such as "[h]", or a dash for none."""
    cells = [column.texts[column.codes[0]] for column in table.columns]
    units = all(not cell or _UNIT.fullmatch(cell) or key(cell) in UNITS for cell in cells)
    return (np.arange(table.rows) == 0) & (units and table.rows > 1)


def reasons(table: Table, layout: Layout) -> list[Column]:
    """Azure DevOps says why in "Reason", for open work too. Elsewhere that is a bug's cause."""
    kind = layout.columns.get("type")
    if kind is None or "workitemtype" not in keys_of(kind.header):
        return []
    return [column for column in table.columns if "reason" in keys_of(column.header)]


def stage(table: Table) -> Column | None:
    return next(iter(_named(table, ROLE_WORDS["stage"])), None)


def second_close(table: Table, layout: Layout) -> Column | None:
    """Another date on which bugs were closed: Linear's "Canceled", Azure's "Resolved Date"."""
    named = _named(table, ROLE_WORDS["ended"] + ROLE_WORDS["fixed"])
    free = (column for column in named if column not in layout.columns.values())
    return next((column for column in free if column.mostly(is_date)), None)


def _named(table: Table, known: tuple[str, ...]) -> list[Column]:
    return [c for word in known for c in table.columns if keys_of(c.header)[0] == word]
