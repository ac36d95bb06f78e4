"""Counts for each period, to a history."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from reliability_core.errors import InputError
from reliability_core.history import Array, FaultHistory, FixRecord
from reliability_core.reading.cells.columns import Column, Mask
from reliability_core.reading.cells.numbers import parse_numbers, read_numbers
from reliability_core.reading.choices import ImportChoices, ask_numbers
from reliability_core.reading.formats.limits import MOST_ROWS
from reliability_core.reading.phrases import counted, quoted
from reliability_core.reading.result import Parsed
from reliability_core.reading.schema.extra_columns import units_row
from reliability_core.reading.schema.headers import EFFORT_UNITS, words
from reliability_core.reading.schema.layout import Layout, is_running
from reliability_core.reading.shapes import cautions, timeline
from reliability_core.reading.shapes.periods import Periods, read_periods
from reliability_core.reading.shapes.row_account import TOTALS_ROW, RowAccount
from reliability_core.reading.shapes.selection import apply_where, filter_values

Rows = NDArray[np.intp]


def read_counts(account: RowAccount, layout: Layout, choices: ImportChoices) -> Parsed:
    columns = layout.columns
    main = columns.get("count") or columns.get("total") or columns["indicator"]
    account.leave_out(units_row(account.table), "a row of units")
    data = account.kept
    apply_where(account, layout, choices)
    _drop_foot(account, main, columns.get("period"))
    account.require_rows()
    candidates = account.kept
    periods = read_periods(account, layout, choices)
    found = _found(account, layout, choices, periods, candidates)
    if periods.calendar is None:
        periods = _until(account, periods, timeline.end_time(choices))
        found = found[: periods.rows.size]
    filters = {}
    if "count" in columns:
        bugs = np.nan_to_num(parse_numbers(main, whole=True), posinf=0, neginf=0)
        filters = filter_values(account.table, layout, data, bugs)

    if "indicator" in columns:
        at_end = _numbers(columns["indicator"], periods.rows, whole=True)
        if cell := columns["indicator"].cite_first(_mask(account, periods.rows[at_end > 1])):
            raise InputError(f"{cell}. Write 0 or 1.")
        if not found.any() and not choices.effort:
            end = max(periods.end or 0.0, float(periods.ends[-1]))
            history = FaultHistory.from_times(periods.ends[at_end == 1], end)
            return Parsed(replace(history, unit=choices.unit or periods.unit))
        if at_end.any():
            account.notes.append("A failure at the end of a period is counted in that period.")
        found = found + at_end
    return Parsed(_history(account, layout, choices, periods, found), filters=filters)


def _drop_foot(account: RowAccount, main: Column, period: Column | None) -> None:
    """Leave out an unnamed total, and periods that are planned but not yet filled in."""
    filled = np.flatnonzero(account.kept & main.filled)
    if period and filled.size > 1 and not period.filled[filled[-1]]:
        numbers = parse_numbers(main, whole=True)[filled]
        if np.isfinite(numbers).all() and numbers[-1] == numbers[:-1].sum():
            account.leave_out(_mask(account, filled[-1:]), TOTALS_ROW)
            filled = filled[:-1]
    later = np.arange(account.table.rows) > filled.max(initial=-1)
    account.leave_out(later, f"nothing in {main.header} yet")


def _found(
    account: RowAccount, layout: Layout, choices: ImportChoices, periods: Periods, candidates: Mask
) -> Array:
    """The bugs on each row of `periods`."""
    count, total = layout.columns.get("count"), layout.columns.get("total")
    rows = periods.rows
    if total is None:
        if count is None:
            return np.zeros(rows.size)
        counts = _numbers(count, rows, whole=True)
        if choices.numbers is None and "count" not in (choices.columns or {}):
            account.warnings += cautions.about_counts(counts, count.header)
        return counts
    totals = _numbers(total, rows, whole=True)
    # Rows before a chosen start are left out, and so are the bugs that they had added up.
    others = parse_numbers(total, whole=True)[candidates & ~account.kept]
    earlier = others[others <= totals[0]] if choices.start else others[:0]
    steps = np.diff(totals, prepend=earlier.max(initial=0.0))
    if count is None:
        if (steps < 0).any():
            at = int((steps < 0).argmax())
            problem = f"{total.cite(int(rows[at]))}, down from {totals[at - 1]:.0f}"
            raise InputError(
                f"{problem}, but a running total cannot fall. Correct it, or if these are the "
                'bugs in each period, use numbers="counts" (--numbers counts).'
            )
        account.notes.append(f"{quoted(total.header)} is read as a running total.")
        return steps
    counts = _numbers(count, rows, whole=True)
    if (differ := steps != counts).any() and not choices.where:
        at = int(differ.argmax())
        raise ask_numbers(
            f"{total.cite(int(rows[at]))}, but {quoted(count.header)} adds up to "
            f"{totals[at] - steps[at] + counts[at]:.0f} there. Which column is right?",
            {"counts": f"The counts in {count.header}", "totals": f"The totals in {total.header}"},
        )
    return counts


def _until(account: RowAccount, periods: Periods, end: float | None) -> Periods:
    if end is None:
        return periods
    inside = periods.ends <= end * (1 + 1e-12)
    account.leave_out(_mask(account, periods.rows[~inside]), f"after time {end:g}")
    account.require_rows()
    watched = end if inside.all() else None
    return replace(periods, rows=periods.rows[inside], ends=periods.ends[inside], end=watched)


def _history(
    account: RowAccount, layout: Layout, choices: ImportChoices, periods: Periods, found: Array
) -> FaultHistory:
    ends, calendar = periods.ends, periods.calendar
    unit = periods.unit if calendar else choices.unit or periods.unit
    last = max(float(ends[-1]), periods.end or 0.0)
    if choices.effort:
        if "effort" not in layout.columns:
            raise timeline.no_effort()
        column = layout.columns["effort"]
        spent = np.cumsum(_each_period(column, periods.rows))
        # Rows of one period share its end, and so the effort spent by then.
        ends = spent[np.searchsorted(periods.ends, periods.ends, side="right") - 1]
        last = float(ends[-1])
        unit = choices.unit or _effort_unit(column.header)
        account.notes.append(f"Time is the effort in {quoted(column.header)}, added up.")
    if last == 0:
        raise InputError("No time has passed: every period has length 0. Check the time column.")
    if periods.daily and not choices.effort:
        times = np.arange(1.0, last + 1)
    else:
        times = np.unique(np.append(ends[ends > 0], last))
    place = np.searchsorted(times, ends)
    if choices.effort:
        # Bugs from a period with no effort move to the next with some, as from a day off.
        idle = np.diff(periods.ends, prepend=-1.0) > 0
        idle &= np.diff(ends, prepend=0.0) == 0
        idle = np.isin(periods.ends, periods.ends[idle]) & (ends > 0)
        place = np.minimum(place + idle, times.size - 1)
    if merged := int(((np.diff(place) == 0) & (found[1:] + found[:-1] > 0)).sum()):
        account.notes.append(
            f"Added to a neighbour, having no time of their own: {counted(merged, 'row')}."
        )
    history = FaultHistory.from_counts(np.bincount(place, found, times.size), times)

    if calendar and choices.effort:
        days = periods.ends[np.searchsorted(ends, times)]
        days[-1] = max(periods.ends[-1], periods.end or 0.0)
        planned = choices.effort_per_day or last / max(float(days[-1]), 1.0)
        spending = tuple(zip(days.tolist(), times.tolist(), strict=True))
        calendar = replace(calendar, effort=spending, effort_per_day=planned)
        account.notes.append(
            f"Dates ahead assume an effort of {planned:.3g} each {periods.unit}, "
            f"{'as planned' if choices.effort_per_day else 'the average so far'}."
        )
    history = replace(history, unit=unit, calendar=calendar)
    if calendar and periods.daily and not choices.effort:
        account.warnings += cautions.about_days(history, calendar)
    if fixes := layout.columns.get("fixed_count"):
        filled = fixes.filled[periods.rows]
        fixed = np.zeros(times.size)
        np.add.at(fixed, place[filled], _each_period(fixes, periods.rows[filled], whole=True))
        history = replace(history, fixes=_paired(history, fixed, fixes, account))
    return history


def _paired(
    history: FaultHistory, fixed: Array, column: Column, account: RowAccount
) -> FixRecord | None:
    """First found, first fixed: that gives the backlog, but no single bug's fixing time."""
    if history.total > MOST_ROWS:
        account.notes.append(f"With over {MOST_ROWS:,} bugs, {quoted(column.header)} is not used.")
        return None
    done = np.cumsum(fixed)
    if (ahead := done > history.cumulative).any():
        account.warnings.append(
            f"By period {ahead.argmax() + 1}, {quoted(column.header)} adds up to more bugs than "
            "were found. The extra fixes are not counted."
        )
        done += np.minimum.accumulate(np.minimum(history.cumulative - done, 0))
    found = np.repeat(history.times, history.counts)
    closed = np.append(history.times, np.inf)[np.searchsorted(done, np.arange(found.size) + 1)]
    return FixRecord(found, closed, np.zeros(found.size, bool))


def _effort_unit(header: str) -> str:
    for unit, names in EFFORT_UNITS.items():
        if any(name in header.casefold() for name in words(names)):
            return unit
    return "effort unit"


def _each_period(column: Column, rows: Rows, *, whole: bool = False) -> Array:
    numbers = _numbers(column, rows, whole=whole)
    if not is_running(column.header):
        return numbers
    steps = np.diff(numbers, prepend=0.0)
    if (steps < 0).any():
        row = int(rows[(steps < 0).argmax()])
        raise InputError(f"{column.cite(row)}, but a running total cannot fall. Correct it.")
    return steps


def _numbers(column: Column, rows: Rows, *, whole: bool = False) -> Array:
    """The numbers on `rows`, in that order."""
    wanted = np.zeros(column.row_numbers.size, bool)
    wanted[rows] = True
    return read_numbers(column, wanted, whole=whole)[np.cumsum(wanted)[rows] - 1]


def _mask(account: RowAccount, rows: Rows) -> Mask:
    mask = np.zeros(account.table.rows, bool)
    mask[rows] = True
    return mask
