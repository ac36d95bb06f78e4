"""What counts: the user's filters, the rows that are bugs, and the reports that were not."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pyarrow.compute as pc

from reliability_core.errors import ChoiceNeeded, InputError
from reliability_core.history import Array
from reliability_core.reading.cells.columns import Column, Mask, Table
from reliability_core.reading.cells.tags import EMPTY, Tags, fold
from reliability_core.reading.choices import ImportChoices
from reliability_core.reading.phrases import counted, listed, quoted
from reliability_core.reading.schema import extra_columns
from reliability_core.reading.schema.layout import Layout, filter_headers
from reliability_core.reading.schema.values import NOT_FAULTS, OTHER_WORK, is_bug, means
from reliability_core.reading.shapes.row_account import RowAccount
from reliability_core.text import key

# Free labels run to thousands: only the commonest are offered as outcomes.
_MOST_LABELS = 30


@dataclass(frozen=True)
class Selection:
    """The values that decide what counts, each with its rows, and those in force."""

    type_values: dict[str, int] = field(default_factory=dict)
    types: tuple[str, ...] = ()
    outcome_values: dict[str, int] = field(default_factory=dict)
    not_faults: tuple[str, ...] = ()


def tags_of(table: Table, layout: Layout, *roles: str) -> Tags:
    """The values in the columns that have these roles, with their repeats."""
    found = {
        role: extra_columns.repeats_of(table, layout.columns[role].header)
        for role in roles
        if role in layout.columns
    }
    columns = [column for repeats in found.values() for column in repeats]
    if "resolution" in roles:
        columns += extra_columns.reasons(table, layout)
    return Tags(columns, table.rows, lists=found.get("labels", ()))


def apply_where(account: RowAccount, layout: Layout, choices: ImportChoices) -> None:
    table, data = account.table, account.kept
    for name, values in (choices.where or {}).items():
        wanted = (values,) if isinstance(values, str) else values
        known = name in layout.columns and key(name) not in map(key, table.headers)
        header = layout.columns[name].header if known else table.find(name)
        tags = filter_tags(table, layout, header)
        whole = Tags(extra_columns.repeats_of(table, header), table.rows)
        matches = {value: tags.having([value]) | whole.having([value]) for value in wanted}
        absent = [value for value, rows in matches.items() if not rows.any()]
        if len(absent) == len(matches):
            raise InputError(
                f"No row has {listed(absent)} in {quoted(header)}. "
                f"Choose from what is there: {listed(tags.tally(data, empty=True), 40)}."
            )
        if absent:
            account.warnings.append(f"No row has {listed(absent)} in {quoted(header)}.")
        shown = " or ".join(value or EMPTY for value in matches)
        account.leave_out(~np.any(list(matches.values()), axis=0), f"{header} is not {shown}")


def filter_values(
    table: Table, layout: Layout, rows: Mask, bugs: Array | None = None
) -> dict[str, dict[str, int]]:
    """For each column worth filtering on, the bugs on `rows`: one each, or `bugs`."""
    headers = filter_headers(table)
    if version := layout.columns.get("version"):
        headers.insert(0, version.header)
    tallies = {h: filter_tags(table, layout, h).tally(rows, bugs) for h in headers}
    return {header: tally for header, tally in tallies.items() if tally}


def select_faults(
    account: RowAccount, layout: Layout, choices: ImportChoices, data: Mask
) -> tuple[Selection, Mask]:
    """Leave out what is no bug. Also gives the bugs among `data`, whatever the filters."""
    type_values, types, bugs = _select_types(account, layout, choices, data)
    table = account.table
    outcomes = tags_of(table, layout, "resolution", "status", "labels")
    values = outcomes.tally(data)
    if choices.not_faults is None:
        not_faults = tuple(value for value in values if means(value, NOT_FAULTS))
    else:
        not_faults = _present(choices.not_faults, values, account, "resolution, status or label")
    for value in not_faults:
        account.leave_out(outcomes.having([value]), value)
    if "labels" in layout.columns:
        offered = [*tags_of(table, layout, "resolution", "status").tally(data), *not_faults]
        shown = set(map(fold, offered + list(values)[:_MOST_LABELS]))
        values = {value: rows for value, rows in values.items() if fold(value) in shown}
    return Selection(type_values, types, values, not_faults), bugs & ~outcomes.having(not_faults)


def _select_types(
    account: RowAccount, layout: Layout, choices: ImportChoices, data: Mask
) -> tuple[dict[str, int], tuple[str, ...], Mask]:
    table = account.table
    roles = [role for role in ("type", "labels") if role in layout.columns]
    if not roles:
        if choices.types:
            raise InputError(
                f"The file has no column of types in which to find {listed(choices.types)}. "
                'Name one with columns={"type": HEADER} (--column type=HEADER).'
            )
        account.notes.append(
            "The file has no type or label column, so every row is taken as a bug."
        )
        return {}, (), data

    def chosen(values: Iterable[str]) -> list[str]:
        if choices.types is None:
            return [value for value in values if is_bug(value)]
        return [value for value in values if fold(value) in map(fold, choices.types)]

    tags = tags_of(table, layout, roles[0])
    values = tags.tally(data, empty=True)
    # A type outranks labels, which speak where the types mark no bug, or a row has none.
    by_type = len(chosen(values)) >= max(len(choices.types or ()), 1)
    if len(roles) == 2 and (not by_type or EMPTY in values):
        typed = layout.columns["type"].filled & by_type
        repeats = extra_columns.repeats_of(table, layout.columns["labels"].header)
        labels = [_blanked(column, typed) for column in repeats]
        tags = Tags([layout.columns["type"], *labels], table.rows, lists=labels)
        values = tags.tally(data, empty=True)
    else:
        roles = roles[:1]
    types = tuple(chosen(values))
    headers = " or ".join(quoted(layout.columns[role].header) for role in roles)
    if not types:
        missing = f"is {listed(choices.types)}" if choices.types else "is marked as a bug"
        raise ChoiceNeeded(
            f"No row {missing} in {headers}, which has {listed(values)}. Which of these are bugs?",
            "Name them with types=[VALUE, …] (--type VALUE).",
            "types",
            [((value,), f"{value} ({rows:,})") for value, rows in values.items()],
        )
    _present(choices.types or (), values, account, "type or label")
    bugs = tags.having(types)
    account.leave_out(~bugs, "another type" if "type" in roles else "no bug label")
    account.notes.append(f"Bugs are the rows with {listed(types, 6)} in {headers}.")
    others = [value for value in values if value not in types]
    rest = int((data & ~bugs).sum())
    doubtful = 2 * rest > data.sum() and not any(means(value, OTHER_WORK) for value in others)
    if doubtful and choices.types is None:
        account.warnings.append(
            f"Left out as not bugs: {counted(rest, 'row')} with {listed(others, 6)} in {headers}. "
            "If those are kinds of bug, count them on the Data page or with --type VALUE."
        )
    return values, types, data & bugs


def _blanked(column: Column, rows: Mask) -> Column:
    return Column(column.header, pc.if_else(rows, "", column.cells), column.row_numbers)


def _present(
    wanted: Iterable[str], values: Iterable[str], account: RowAccount, noun: str
) -> tuple[str, ...]:
    """The wanted values as the file spells them, with a warning about any that it lacks."""
    spelling = {fold(value): value for value in values}
    if absent := [value for value in wanted if fold(value) not in spelling]:
        account.warnings.append(f"No row has the {noun} {listed(absent)}.")
    return tuple(dict.fromkeys(spelling[f] for f in map(fold, wanted) if f in spelling))


def filter_tags(table: Table, layout: Layout, header: str) -> Tags:
    columns = extra_columns.repeats_of(table, header)
    lists = [layout.columns[r].header for r in ("labels", "version") if r in layout.columns]
    # Where 3,1 is a number, a comma does not separate versions.
    split = header in lists and not columns[0].mostly(lambda text: re.fullmatch(r"\d+,\d+", text))
    return Tags(columns, table.rows, lists=columns if split else ())
