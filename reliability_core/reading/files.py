"""The way in: from a file to its history."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from reliability_core.errors import ChoiceNeeded, InputError
from reliability_core.history import FaultHistory
from reliability_core.reading.cells.columns import Table
from reliability_core.reading.choices import ImportChoices, Numbers, tidied
from reliability_core.reading.formats.containers import Source, load
from reliability_core.reading.formats.grid import Grid
from reliability_core.reading.result import Reading
from reliability_core.reading.schema.layout import identify
from reliability_core.reading.schema.tables import in_sheet, open_table
from reliability_core.reading.shapes.bug_list import read_bugs
from reliability_core.reading.shapes.counts import read_counts
from reliability_core.reading.shapes.failure_times import read_times
from reliability_core.reading.shapes.row_account import RowAccount
from reliability_core.reading.shapes.timeline import note_unused

Progress = Callable[[float, str], object]

_SHAPES = {"bugs": read_bugs, "counts": read_counts, "times": read_times}
_DEFAULTS = ImportChoices()


def read_file(
    source: Source,
    choices: ImportChoices = _DEFAULTS,
    *,
    name: str | None = None,
    progress: Progress | None = None,
) -> Reading:
    """Read a path, bytes or a binary file, and account for every row.

    `name` is what to call the file in an error. `progress` is told the share done and the step.
    Raises `InputError`, or `ChoiceNeeded` where the file can be read in several ways.
    """
    choices = tidied(choices)
    if name is None and isinstance(source, str | os.PathLike):
        name = Path(source).name
    try:
        return _read(source, choices, progress or (lambda fraction, text: None))
    except InputError as error:
        if name and not isinstance(error, ChoiceNeeded):
            raise InputError(f"{name}: {error}") from None
        raise


def read_history(
    source: Source,
    sheet: str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    types: Sequence[str] | None = None,
    not_faults: Sequence[str] | None = None,
    day_first: bool | None = None,
    numbers: Numbers | None = None,
    start: date | str | None = None,
    end: date | str | float | None = None,
    unit: str | None = None,
    days_off: Sequence[str] = (),
    holidays: str | None = None,
    pauses: Sequence[tuple[date | str, date | str]] = (),
    effort: bool = False,
    effort_per_day: float | None = None,
) -> FaultHistory:
    """The history in a file. The keywords are the fields of `ImportChoices`."""
    # Looser than the fields' own types, until `read_file` tidies them.
    given: dict[str, Any] = {
        "sheet": sheet,
        "where": where,
        "columns": columns,
        "types": types,
        "not_faults": not_faults,
        "day_first": day_first,
        "numbers": numbers,
        "start": start,
        "end": end,
        "unit": unit,
        "days_off": days_off,
        "holidays": holidays,
        "pauses": pauses,
        "effort": effort,
        "effort_per_day": effort_per_day,
    }
    return read_file(source, ImportChoices(**given)).history


def _read(source: Source, choices: ImportChoices, progress: Progress) -> Reading:
    progress(0.0, "Reading the file")
    grid, table = open_table(load(source), choices.sheet)
    try:
        return _interpret(grid, table, choices, progress)
    except InputError as error:
        raise in_sheet(grid, error) from None


def _interpret(grid: Grid, table: Table, choices: ImportChoices, progress: Progress) -> Reading:
    progress(0.3, "Finding the columns")
    layout = identify(table, choices.columns or {}, choices.numbers)
    progress(0.4, "Counting the bugs")
    account = RowAccount(table)
    parsed = _SHAPES[layout.shape](account, layout, choices)
    history, selection = parsed.history, parsed.selection
    note_unused(choices, account, dated=history.calendar is not None)
    if choices.sheet and not grid.sheets:
        account.notes.append(f"The file has no sheets, so the sheet “{choices.sheet}” is not used.")
    notes = (*account.summary(), *account.notes, *history.notes)
    columns = {role: column.header for role, column in layout.columns.items()}
    progress(1.0, "Done")
    return Reading(
        history=replace(history, notes=notes, warnings=(*grid.warnings, *account.warnings)),
        shape=layout.shape,
        headers=table.headers,
        columns=columns,
        sheets=grid.sheets,
        rows=table.rows,
        counted_rows=int(account.kept.sum()),
        left_out=account.left_out(),
        filters=parsed.filters,
        version_column=columns["version"] if columns.get("version") in parsed.filters else None,
        type_values=selection.type_values,
        types=selection.types,
        outcome_values=selection.outcome_values,
        not_faults=selection.not_faults,
        _account=account,
    )
