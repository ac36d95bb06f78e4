"""Failure times, or the gaps between them, to a history."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from reliability_core.history import Array, FaultHistory
from reliability_core.reading.cells.columns import Column, Mask
from reliability_core.reading.cells.numbers import parse_numbers, read_numbers
from reliability_core.reading.choices import ImportChoices, ask_numbers
from reliability_core.reading.phrases import quoted
from reliability_core.reading.result import Parsed
from reliability_core.reading.schema.extra_columns import units_row
from reliability_core.reading.schema.layout import Layout, unit_of
from reliability_core.reading.shapes import timeline
from reliability_core.reading.shapes.row_account import RowAccount
from reliability_core.reading.shapes.selection import apply_where, filter_values


def read_times(account: RowAccount, layout: Layout, choices: ImportChoices) -> Parsed:
    if choices.effort:
        raise timeline.no_effort()
    time, gap = layout.columns.get("time"), layout.columns.get("gap")
    main = time or layout.columns["gap"]
    account.leave_out(units_row(account.table), "a row of units")
    later = np.arange(main.filled.size) > np.flatnonzero(main.filled).max(initial=-1)
    account.leave_out(later, f"nothing in {main.header}")
    account.require_rows()
    data = account.kept
    # Gaps are added up before any filter: time passes on the rows that are left out too.
    times = np.zeros(data.size)
    numbers = read_numbers(main, data)
    times[data] = numbers if time else _added_up(numbers, layout.columns.get("id"), data)
    if time and gap:
        _check_agreement(time, numbers, gap, data)
    apply_where(account, layout, choices)
    end = timeline.end_time(choices)
    if end is None:
        end = float(times.max()) or None
        account.notes.append(
            "Testing is taken to end at the last failure. If it went on, set the end: "
            "quiet time is evidence."
        )
    else:
        account.leave_out(times > end, f"after time {end:g}")
        data = data & (times <= end)
    account.require_rows()
    history = FaultHistory.from_times(times[account.kept], end)
    unit = choices.unit or unit_of(main.header) or history.unit
    return Parsed(replace(history, unit=unit), filters=filter_values(account.table, layout, data))


def _added_up(gaps: Array, ids: Column | None, rows: Mask) -> Array:
    """Gaps add up in the order of the failures' numbers, if they are numbered 1, 2, 3 …"""
    order = np.arange(gaps.size)
    if ids:
        numbers = parse_numbers(ids)[rows]
        if np.array_equal(np.sort(numbers), order + 1):
            order = np.argsort(numbers)
    times = np.empty(gaps.size)
    times[order] = np.cumsum(gaps[order])
    return times


def _check_agreement(time: Column, times: Array, gap: Column, rows: Mask) -> None:
    gaps = read_numbers(gap, rows)
    # Of tied failures, the one that ends the gap comes first.
    order = np.lexsort((-gaps, times))
    steps = np.diff(times[order], prepend=0.0)
    # Each column may have been rounded on its own.
    rounding = max(_last_place(times), _last_place(gaps)) * 1.5
    if (differ := np.abs(steps - gaps[order]) > rounding).any():
        at = int(differ.argmax())
        raise ask_numbers(
            f"{gap.cite(int(np.flatnonzero(rows)[order[at]]))}, but {quoted(time.header)} moves on "
            f"by {steps[at]:g} there. Which column is right?",
            {"times": f"The times in {time.header}", "gaps": f"The gaps in {gap.header}"},
        )


def _last_place(numbers: Array) -> float:
    places = (n for n in range(6) if np.allclose(numbers, numbers.round(n), rtol=1e-12, atol=0))
    return 10.0 ** -next(places, 6)
