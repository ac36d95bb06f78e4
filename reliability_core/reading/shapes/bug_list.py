"""One row for each bug, to daily counts and a record of fixes."""

from __future__ import annotations

from datetime import date

import numpy as np

from reliability_core.calendar import Calendar
from reliability_core.errors import InputError
from reliability_core.history import Array, FaultHistory, FixRecord
from reliability_core.reading.cells.columns import Mask
from reliability_core.reading.cells.dates import Dates, not_a_date, read_dates
from reliability_core.reading.choices import ImportChoices
from reliability_core.reading.phrases import counted, listed, quoted, spelled
from reliability_core.reading.result import Parsed
from reliability_core.reading.schema import extra_columns
from reliability_core.reading.schema.headers import ROLE_WORDS, keys_of
from reliability_core.reading.schema.layout import Layout
from reliability_core.reading.schema.values import (
    CLOSED,
    NOT_FAULTS,
    NOT_FIXED,
    OPEN,
    is_one_of,
    means,
)
from reliability_core.reading.shapes import cautions, timeline
from reliability_core.reading.shapes.row_account import RowAccount
from reliability_core.reading.shapes.selection import (
    apply_where,
    filter_tags,
    filter_values,
    select_faults,
    tags_of,
)

_MINUTE = 1 / 1440
_DATED = ("created", "fixed", "ended", "updated")


def read_bugs(account: RowAccount, layout: Layout, choices: ImportChoices) -> Parsed:
    if choices.effort:
        raise timeline.no_effort()
    account.leave_out(extra_columns.unused_rows(account.table, layout), "only a number")
    exported = account.kept
    account.leave_out(extra_columns.pull_requests(account.table, layout), "a pull request")
    account.require_rows()
    data = account.kept
    second = extra_columns.second_close(account.table, layout)
    if second and "fixed" in layout.columns and "fixed" not in (choices.columns or {}):
        layout = Layout(layout.shape, {**layout.columns, "ended": second})
    roles: list[str] = [role for role in _DATED if role in layout.columns]
    columns = [layout.columns[role] for role in roles]
    dates = dict(zip(roles, read_dates(columns, choices.day_first, account.notes), strict=True))
    created = dates["created"]
    if not set(keys_of(columns[0].header)).intersection(ROLE_WORDS["created"]):
        account.notes.append(f"Each row is one report, dated by {quoted(columns[0].header)}.")

    apply_where(account, layout, choices)
    selection, faults = select_faults(account, layout, choices, data)
    account.leave_out(undated := ~columns[0].filled, f"no date in {columns[0].header}")
    if missing := int((undated & faults).sum()):
        account.warnings.append(
            f"{quoted(columns[0].header)} is empty for {counted(missing, 'bug')} in the file, "
            "which cannot be counted without a date."
        )
    if cell := columns[0].cite_first(account.kept & ~created.known):
        raise InputError(not_a_date(cell))
    faults &= timeline.keep_window(account, created.days, created.days, choices)
    account.require_rows()

    kept = account.kept
    calendar, end = _span(account, layout, dates, choices)
    numbers = timeline.day_numbers(calendar, created.days[kept])
    if moved := int((~calendar.works_on(created.days[kept])).sum()):
        account.notes.append(
            f"Moved {counted(moved, 'bug')} from days off to the next working day."
        )
    counts = np.bincount(numbers - 1, minlength=int(calendar.time_of(end)))
    is_open = _open_rows(account, layout)
    history = FaultHistory(
        np.arange(1.0, counts.size + 1),
        counts,
        float(counts.size),
        unit=timeline.day_unit(calendar),
        calendar=calendar,
        fixes=_fixes(account, layout, dates, is_open, calendar, end, counts.size),
    )
    account.warnings += cautions.about_days(history, calendar)
    account.warnings += cautions.about_export(
        int(exported.sum()), columns[0].header, None if is_open is None else is_open[data]
    )
    if "id" in layout.columns:
        account.warnings += cautions.about_repeats(layout.columns["id"], kept)
    account.warnings += _about_versions(account, layout, choices)
    return Parsed(history, selection, filter_values(account.table, layout, faults))


def _about_versions(account: RowAccount, layout: Layout, choices: ImportChoices) -> list[str]:
    version = layout.columns.get("version")
    if version is None:
        return []
    releases = {*ROLE_WORDS["version"], *keys_of(version.header)}
    if any(releases.intersection(keys_of(name)) for name in choices.where or ()):
        return []
    tally = filter_tags(account.table, layout, version.header).tally(account.kept, empty=True)
    return cautions.about_versions(version.header, tally, int(account.kept.sum()))


def _span(
    account: RowAccount, layout: Layout, dates: dict[str, Dates], choices: ImportChoices
) -> tuple[Calendar, date]:
    created = dates["created"].days
    first = int(np.flatnonzero(account.kept)[created[account.kept].argmin()])
    # NaT is the least integer, so it is never the latest.
    latest = {role: int(found.days.view(np.int64).argmax()) for role, found in dates.items()}
    role = max(latest, key=lambda role: dates[role].days.view(np.int64)[latest[role]])
    start = choices.start or created[first].item()
    end = timeline.end_date(choices) or dates[role].days[latest[role]].item()
    source = f"{layout.columns['created'].cite(first)}. {layout.columns[role].cite(latest[role])}. "
    account.notes.append(
        f"Time runs from {spelled(start)} ({'as set' if choices.start else 'the first bug'}) "
        f"to {spelled(end)} ({'as set' if choices.end else 'the latest date in the file'})."
    )
    return timeline.make_calendar(start, end, choices, account, source), end


def _open_rows(account: RowAccount, layout: Layout) -> Mask | None:
    """Status decides. Where it is missing or unknown, the resolution or the fix date does."""
    status, resolution, fixed = map(layout.columns.get, ("status", "resolution", "fixed"))
    if not (status or resolution or fixed):
        return None
    closed = fixed.filled if fixed else np.zeros(account.table.rows, bool)
    if "ended" in layout.columns:
        closed = closed | layout.columns["ended"].filled
    if resolution:
        unresolved = resolution.rows_where(lambda text: is_one_of(text, OPEN))
        closed = (closed | resolution.filled) & ~unresolved
    if status:
        ended = {*CLOSED, *NOT_FIXED, *NOT_FAULTS}
        says_open = status.rows_where(lambda text: is_one_of(text, OPEN))
        says_closed = status.rows_where(lambda text: means(text, ended))
        if stage := extra_columns.stage(account.table):
            custom = ~says_open & ~says_closed
            says_open |= custom & stage.rows_where(lambda text: is_one_of(text, OPEN))
            says_closed |= custom & stage.rows_where(lambda text: is_one_of(text, CLOSED))
        closed = (closed | says_closed) & ~says_open
        unknown = account.kept & status.filled & ~says_open & ~says_closed
        if unknown.any() and (fixed or resolution):
            values = tags_of(account.table, layout, "status").tally(unknown)
            account.notes.append(
                f"Bugs with the status {listed(values, 6)} are taken as open unless they have a "
                "resolution or a fix date."
            )
    return ~closed


def _fixes(
    account: RowAccount,
    layout: Layout,
    dates: dict[str, Dates],
    is_open: Mask | None,
    calendar: Calendar,
    end: date,
    last: int,
) -> FixRecord | None:
    if is_open is None or "fixed" not in dates:
        return None
    kept, column = account.kept, layout.columns["fixed"]
    created, fixed = dates["created"], dates["fixed"]
    canceled = np.zeros(kept.size, bool)
    if "ended" in dates:
        instead = ~column.filled & dates["ended"].known
        fixed = Dates(
            np.where(instead, dates["ended"].days, fixed.days),
            np.where(instead, dates["ended"].clock, fixed.clock),
        )
        canceled = instead & (keys_of(layout.columns["ended"].header)[0] in ROLE_WORDS["ended"])
    backwards = (fixed.days < created.days) | (
        (fixed.days == created.days) & (fixed.clock < created.clock)
    )
    for rows, problem in (
        (column.filled & ~fixed.known, "which is not a date"),
        (backwards & column.filled, "before the bug was found"),
    ):
        if (rows := rows & kept & ~is_open).any():
            account.warnings.append(
                f"{column.cite(int(rows.argmax()))}, {problem}. The fix date is taken as unknown "
                f"for {counted(rows.sum(), 'such bug')}."
            )
    still_open = is_open | (fixed.days > np.datetime64(end))
    dated = kept & ~still_open & fixed.known & ~backwards
    found, closed = np.zeros(kept.size), np.where(still_open, np.inf, np.nan)
    found[kept] = _times(calendar, created, kept)
    # A fix takes some time: on the same day with no clock, half of what is left of that day.
    left = np.ceil(found[dated]) - found[dated]
    unclocked = np.isnan(fixed.clock[dated] + created.clock[dated])
    soonest = found[dated] + np.where(unclocked, left / 2, np.minimum(_MINUTE, left))
    closed[dated] = np.clip(_times(calendar, fixed, dated), soonest, last)

    outcomes = tags_of(account.table, layout, "resolution", "status", "labels")
    no_fix = {*NOT_FIXED, *NOT_FAULTS}
    unfixed = outcomes.having(v for v in outcomes.tally(kept) if means(v, no_fix))
    unfixed = (unfixed | canceled) & ~still_open
    if dropped := int((unfixed & kept).sum()):
        account.notes.append(
            f"Closed without a fix, such as “won't fix”: {counted(dropped, 'bug')}. They count as "
            "found, but say nothing of fixing time."
        )
    if undated := int((kept & ~still_open & ~column.filled & ~fixed.known).sum()):
        account.notes.append(f"Closed with no fix date: {counted(undated, 'bug')}.")
    order = np.flatnonzero(kept)[np.argsort(found[kept], kind="stable")]
    return FixRecord(found[order], closed[order], (~unfixed & ~np.isnan(closed))[order])


def _times(calendar: Calendar, dates: Dates, rows: Mask) -> Array:
    """Moments in the history's time: noon if no time is given, and first thing after a day off."""
    days = dates.days[rows]
    clock = np.where(calendar.works_on(days), np.nan_to_num(dates.clock[rows], nan=0.5), 0.0)
    # Midnight belongs to the day that it begins.
    return timeline.day_numbers(calendar, days).astype(float) - 1 + np.maximum(clock, _MINUTE / 60)
