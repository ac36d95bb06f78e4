"""Which shape a table has, and which column holds what."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from reliability_core.errors import ChoiceNeeded, ask
from reliability_core.messages import Cure, Message
from reliability_core.reading.cells.columns import Column, Table
from reliability_core.reading.cells.date_formats import is_date
from reliability_core.reading.cells.dates import is_serial
from reliability_core.reading.cells.numbers import is_number, parse_numbers
from reliability_core.reading.schema.headers import (
    CLOCK_UNITS,
    HEADER_WORDS,
    PLANNED,
    ROLE_WORDS,
    RUNNING,
    UNITS,
    keys_of,
)
from reliability_core.reading.schema.roles import (
    GROUP_ROLES,
    NUMBER_ROLES,
    PLAN_ROLES,
    ROLES,
    Numbers,
    ask_numbers,
)
from reliability_core.reading.schema.values import OTHER_WORK, is_bug, means
from reliability_core.text import key

Shape = Literal["bugs", "counts", "times"]

_SHAPE_ROLES: dict[Shape, tuple[str, ...]] = {
    "bugs": (
        *("created", "fixed", "updated", "type", "labels"),
        *("status", "resolution", "version", "id"),
    ),
    "counts": (
        *("period", "length", "count", "total", "fixed_count"),
        *("effort", "indicator", "version"),
    ),
    "times": ("time", "gap", "version", "id"),
}
# Found once the shape and the roles above are settled, so that they change neither.
_DETAIL_ROLES: dict[Shape, tuple[str, ...]] = {
    "bugs": ("title", *GROUP_ROLES),
    "counts": (*PLAN_ROLES, "tests_run"),
    "times": (),
}
_DETAILS = (*_DETAIL_ROLES["bugs"], *_DETAIL_ROLES["counts"])
_ALL_WORDS = frozenset(word for known in ROLE_WORDS.values() for word in known)
_DATES = ("created", "fixed", "updated")
_NUMBERS = ("count", "total", "fixed_count", "effort", "indicator", "time", "gap")
_TWINS = {"count": "total", "total": "count", "time": "gap", "gap": "time"}
_TRACKER = {"fixed", "type", "status", "resolution"}
_MEANINGS = {
    "counts": Message("numbers-are-counts", "Bugs found in each period"),
    "totals": Message("numbers-are-totals", "A running total of bugs"),
    "times": Message("numbers-are-times", "The time of each failure since testing began"),
    "gaps": Message("numbers-are-gaps", "The time between one failure and the next"),
}


@dataclass(frozen=True)
class Layout:
    shape: Shape
    columns: dict[str, Column]


def identify(table: Table, named: Mapping[str, str], numbers: Numbers | None) -> Layout:
    """`named` has the header that the user chose for a role, or "" for no column."""
    chosen = {role: table.column(table.find(name)) for role, name in named.items() if name}
    columns = [table.column(name) for name in table.headers]
    layout = _main_layout(table, columns, chosen, named, numbers)
    found = dict(layout.columns)
    for role in _DETAIL_ROLES[layout.shape]:
        # The tests run are also a measure of effort.
        shared = found.get("effort") if role == "tests_run" else None
        taken = [*found.values(), *chosen.values()]
        free = [column for column in columns if column is shared or column not in taken]
        if role in chosen:
            found[role] = chosen[role]
        elif role not in named and (fitting := _fitting(role, _by_word(free, _ALL_WORDS))):
            found[role] = fitting[0]
    return Layout(layout.shape, found)


def _main_layout(
    table: Table,
    columns: list[Column],
    chosen: dict[str, Column],
    named: Collection[str],
    numbers: Numbers | None,
) -> Layout:
    given = {role: column for role, column in chosen.items() if role not in _DETAILS}
    # "Bugs (planned)" would otherwise pass for "Bugs", and "Tests (planned)" for effort.
    by_word = _by_word(columns, _ALL_WORDS)
    plans = {role: _fitting(role, by_word) for role in PLAN_ROLES if role not in named}
    taken = [*given.values(), *map(chosen.get, PLAN_ROLES), *plans.get("planned_count", ())]
    free = [column for column in columns if column not in taken]
    actual = [column for column in free if not any(column in plan for plan in plans.values())]
    roles = {role: column for role, column in _by_header(actual).items() if role not in named}
    # Choosing one of a pair says that the other is not to be trusted.
    for pair in (("count", "total"), ("time", "gap"), ("period", "length")):
        if given.keys() & pair:
            roles = {role: column for role, column in roles.items() if role not in pair}
    roles |= given
    unused = [column for column in free if column not in roles.values() and column.sample]
    shape = _chosen_shape(given) or _shape(table, roles, unused, numbers)
    if shape == "counts" and not roles.keys() & {"period", "length"} and "period" not in named:
        _find_period(table, roles, [column for column in unused if column not in roles.values()])
    if shape == "counts" and roles.get("effort") is roles.get("period"):
        roles.pop("effort", None)
    if numbers:
        # One column then gives the bugs, whatever its header says.
        role = NUMBER_ROLES[numbers]
        if role in _SHAPE_ROLES[shape] and _TWINS[role] in roles:
            roles.setdefault(role, roles.pop(_TWINS[role]))
    return Layout(shape, {role: roles[role] for role in _SHAPE_ROLES[shape] if role in roles})


def unit_of(header: str) -> str | None:
    """The unit of time in a header such as "CPU hour" or "Failure time (hours)"."""
    aside = re.search(r"(?:[(\[]|\bin )([^)\]]+)[)\]]?$", header[-100:])
    known = (*(keys_of(aside[1]) if aside else ()), *keys_of(header))
    return next((UNITS[word] for word in known if word in UNITS), None)


def is_running(header: str) -> bool:
    """Whether a header says that its numbers add up from row to row."""
    return any(word in key(header) for word in RUNNING)


def filter_headers(table: Table) -> list[str]:
    known = {*ROLE_WORDS["version"], *ROLE_WORDS["filter"]}
    return [header for header in table.headers if known.intersection(keys_of(header))]


def _by_word(columns: list[Column], known: Collection[str]) -> dict[str, list[Column]]:
    # A header is known by its most exact key, and an exact header beats one with an aside.
    named: dict[str, list[Column]] = {}
    for column in sorted(columns, key=lambda column: len(keys_of(column.header))):
        word = next((word for word in keys_of(column.header) if word in known), "")
        named.setdefault(word, []).append(column)
    return named


def _fitting(role: str, named: dict[str, list[Column]]) -> list[Column]:
    """The columns that could have a role, the likeliest first."""
    return [c for word in ROLE_WORDS.get(role, ()) for c in named.get(word, ()) if _suits(role, c)]


def _by_header(columns: list[Column]) -> dict[str, Column]:
    named = _by_word(columns, HEADER_WORDS)
    roles = {}
    for role in ROLES:
        if role not in _DETAILS and (found := _fitting(role, named)):
            roles[role] = _fullest(found) if role == "created" else found[0]
    if "type" not in roles and "labels" not in roles:
        kinds = (c for word in ROLE_WORDS["kind"] for c in named.get(word, ()) if _sorts_work(c))
        if kind := next(kinds, None):
            roles["labels" if "tags" in keys_of(kind.header) else "type"] = kind
    return roles


def _fullest(columns: list[Column]) -> Column:
    """The first, unless it is an optional field that many rows leave empty."""
    if len(columns) == 1:
        return columns[0]
    most = max(column.filled.sum() for column in columns)
    return next(column for column in columns if column.filled.sum() >= 0.9 * most)


def _sorts_work(column: Column) -> bool:
    """Whether a vague header such as "Category" tells bugs from other work."""
    values = {value for text in column.sample for value in re.split("[,;]", text)}
    return any(map(is_bug, values)) and any(means(value, OTHER_WORK) for value in values)


def _suits(role: str, column: Column) -> bool:
    if role in _DATES:
        if not column.sample:
            return role == "fixed"
        return any(is_date(text) or is_serial(text) for text in column.sample)
    if role in _NUMBERS or role in _DETAIL_ROLES["counts"]:
        # "Created" and "Fixed" head both counts and dates, and 20260214 looks like either.
        dates = role in ("count", "fixed_count") and _holds_dates(column)
        return column.mostly(is_number) and not dates
    return bool(column.sample)


def _chosen_shape(given: dict[str, Column]) -> Shape | None:
    if given.keys() & {"count", "total", "indicator"}:
        return "counts"
    if given.keys() & {"time", "gap"}:
        return "times"
    return "bugs" if "created" in given else None


def _shape(
    table: Table, roles: dict[str, Column], unused: list[Column], numbers: Numbers | None
) -> Shape:
    """The shape that the headers and cells suggest. Fills in `roles` as it decides."""
    tracked = any(roles[role].sample for role in roles.keys() & _TRACKER)
    counts = roles.keys() & {"count", "total"}
    if "created" in roles and (tracked or not counts):
        return "bugs"
    if "created" in roles and "id" in roles:
        raise _ask_columns(table)
    period = roles.get("period")
    dated = [c for c in unused if c.mostly(is_date) and not PLANNED.search(c.header)]
    if period and _holds_dates(period):
        dated.insert(0, period)
    if counts and not (tracked and dated and "id" in roles):
        if counts == {"total"} and _sums_across(roles["total"], unused):
            roles["count"] = roles.pop("total")
        return "counts"
    if roles.keys() & {"time", "gap"}:
        return "times"
    if period and "indicator" in roles:
        return "counts"
    numeric = [column for column in unused if column.mostly(is_number) and column not in dated]
    if tracked and "updated" in roles and period not in dated:
        # A tracker's export with no creation date: a start date is no stand-in for it.
        raise _ask_columns(table, roles["updated"])
    if len(dated) == 1:
        repeats = len(set(dated[0].sample)) < len(dated[0].sample)
        if tracked or "id" in roles or not numeric or (repeats and not numbers):
            roles["created"] = dated[0]
            return "bugs"
        roles["period"] = period = dated[0]
    elif dated or tracked:
        raise _ask_columns(table)
    if period is None and len(table.columns) == 2 and _numbers_rows(table.columns[0]):
        period = table.columns[0]
        numeric = [column for column in numeric if column is not period]
    if period and not numeric and period.mostly(is_number):
        if unit_of(period.header) not in CLOCK_UNITS and len(table.columns) > 1:
            raise _ask_columns(table)
        numeric, period = [roles.pop("period", period)], None
    if len(numeric) != 1:
        raise _ask_columns(table)
    return _lone_numbers(numeric[0], period, roles, numbers)


def _lone_numbers(
    column: Column, period: Column | None, roles: dict[str, Column], numbers: Numbers | None
) -> Shape:
    meanings = list(_MEANINGS)
    if "period" in roles:
        meanings = meanings[:2]
    elif unit_of(column.header) in CLOCK_UNITS:
        meanings = meanings[2:]
    meaning = numbers
    if meaning is None and meanings == ["times", "gaps"] and _rises(column):
        meaning = "times"
    if meaning is None:
        raise ask_numbers(
            Message(
                "which-numbers",
                "What are the numbers in {header:q} ({sample} …)?",
                header=column.header,
                sample=column.sample[:3],
            ),
            {name: _MEANINGS[name] for name in meanings},
        )
    roles[NUMBER_ROLES[meaning]] = column
    if meaning in ("times", "gaps"):
        return "times"
    if period:
        roles["period"] = period
    return "counts"


def _find_period(table: Table, roles: dict[str, Column], unused: list[Column]) -> None:
    dated = [column for column in unused if column.mostly(is_date)]
    if period := roles.get("created") or roles.get("time") or next(iter(dated), None):
        roles["period"] = period
    elif table.columns[0] in unused and _numbers_rows(table.columns[0]):
        roles["period"] = table.columns[0]
    elif "gap" in roles:
        roles["length"] = roles["gap"]


def _sums_across(total: Column, others: list[Column]) -> bool:
    """Whether a plain "Total" adds up the columns beside it, and not the rows above."""
    parts = [parse_numbers(column) for column in others if column.mostly(is_number)]
    if len(parts) < 2 or is_running(total.header):
        return False
    across = np.nan_to_num(parts, posinf=0, neginf=0).clip(0, 1e15).sum(axis=0)
    return bool((across == parse_numbers(total))[total.filled].all())


def _holds_dates(column: Column) -> bool:
    return column.mostly(is_date) or (
        column.mostly(is_serial) and unit_of(column.header) not in CLOCK_UNITS
    )


def _numbers_rows(column: Column) -> bool:
    """Whether a column could name periods: it holds labels, or numbers that only rise."""
    return not column.mostly(is_number) or (len(column.sample) > 1 and _rises(column, least=1e-12))


def _rises(column: Column, least: float = 0.0) -> bool:
    numbers = parse_numbers(column)
    return bool((np.diff(numbers[np.isfinite(numbers)]) >= least).all())


def _ask_columns(table: Table, updated: Column | None = None) -> ChoiceNeeded:
    cure = Cure.by("columns", {"created": "HEADER"}, {"count": "HEADER"})
    if updated is None:
        question = Message(
            "which-column",
            "Which column has the date on which each bug was found, or the number found "
            "in each period? The columns are {headers:q40}.\nIf there is none, export it "
            "too.",
            headers=table.headers,
            cure=cure,
        )
    else:
        question = Message(
            "which-column-not-updated",
            "Which column has the date on which each bug was found, or the number found "
            "in each period? {updated:q} is only the last change. The columns are "
            "{headers:q40}.\nIf there is none, export it too.",
            updated=updated.header,
            headers=table.headers,
            cure=cure,
        )
    return ask(question, [(header, header) for header in table.headers])
