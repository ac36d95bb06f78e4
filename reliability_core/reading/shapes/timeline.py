"""Where time starts and ends, and which days count."""

from __future__ import annotations

from datetime import date

import numpy as np
from numpy.typing import NDArray

from reliability_core.calendar import Calendar
from reliability_core.errors import InputError
from reliability_core.reading.cells.columns import Mask
from reliability_core.reading.cells.dates import Days
from reliability_core.reading.choices import ImportChoices
from reliability_core.reading.formats.limits import MOST_YEARS
from reliability_core.reading.phrases import spelled
from reliability_core.reading.shapes.row_account import RowAccount


def end_date(choices: ImportChoices) -> date | None:
    if choices.end is None or isinstance(choices.end, date):
        return choices.end
    raise InputError(
        f"The end is {choices.end:g}, but the file has dates. Give a date, such as 2026-03-14."
    )


def end_time(choices: ImportChoices) -> float | None:
    if isinstance(choices.end, date):
        raise InputError(
            f"The end is {choices.end}, but the file has no dates. "
            "Give it as a number, in the file's unit of time."
        )
    return choices.end


def keep_window(account: RowAccount, first: Days, last: Days, choices: ImportChoices) -> Mask:
    """Leave out the rows whose days reach outside the chosen dates, and give those inside."""
    start, end = choices.start, end_date(choices)
    if start and end and end < start:
        raise InputError(f"The end, {end}, is before the start, {start}. Swap them.")
    inside = ~np.isnat(first)
    if start:
        account.leave_out(early := first < np.datetime64(start), f"before {spelled(start)}")
        inside &= ~early
    if end:
        account.leave_out(late := last > np.datetime64(end), f"after {spelled(end)}")
        inside &= ~late
    return inside


def make_calendar(
    start: date, end: date, choices: ImportChoices, account: RowAccount, source: str = ""
) -> Calendar:
    """The calendar from `start`. `source` says where in the file the dates were found."""
    if (end - start).days > MOST_YEARS * 365.25 or end.year == date.max.year:
        raise InputError(
            f"The dates run from {spelled(start)} to {spelled(end)}, past the limit of "
            f"{MOST_YEARS} years. {source}Correct the date that is wrong, or set start and end "
            "(--start, --end)."
        )
    calendar = Calendar(start, choices.days_off, choices.holidays, choices.pauses)
    if calendar.skips_days:
        off = [f"{day}s" for day in calendar.days_off]
        off += [f"public holidays in {calendar.holidays}"] * bool(calendar.holidays)
        off += [f"{spelled(first)} to {spelled(last)}" for first, last in calendar.pauses]
        account.notes.append(f"Time is in working days. Days off: {', '.join(off)}.")
    return calendar


def day_numbers(calendar: Calendar, days: Days) -> NDArray[np.int64]:
    """The working day, from 1, on which something is counted: a day off moves to the next."""
    return calendar.working_days(days - np.timedelta64(1, "D")) + 1


def day_unit(calendar: Calendar) -> str:
    return "working day" if calendar.skips_days else "day"


def note_unused(choices: ImportChoices, account: RowAccount, *, dated: bool) -> None:
    """Say which choices had nothing to act on."""
    if dated:
        if choices.unit:
            account.notes.append(f"The file has dates, so the unit “{choices.unit}” is not used.")
    elif choices.start or choices.days_off or choices.holidays or choices.pauses:
        account.notes.append("The file has no dates, so the start date and days off are not used.")
    if choices.effort_per_day and not (dated and choices.effort):
        account.notes.append("The effort per day is used only with dates, and effort as time.")


def no_effort() -> InputError:
    return InputError(
        "Effort cannot be the time axis: that needs counts for each period, with a column of "
        'effort. Name it with columns={"effort": HEADER} (--column effort=HEADER), or turn '
        "effort off."
    )
