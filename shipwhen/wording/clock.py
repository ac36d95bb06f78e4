"""Times and rates as the user thinks of them: dates and weeks, or their own unit."""

from __future__ import annotations

import math
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from babel.dates import format_date
from numpy.typing import ArrayLike

from reliability_core import FaultHistory
from reliability_core.caching import cached_property
from reliability_core.messages import ENGLISH, Message, Plural, amounts
from shipwhen.project.units import week
from shipwhen.wording.numbers import capital, number, plural, small

_VAGUE_UNITS = ("time unit",)


def day(value: date, year: bool = True, short: bool = False) -> str:
    if year and not short:
        return ENGLISH.day(value)
    words = ENGLISH.catalogue
    if year:
        pattern = words.pgettext("short date", "d MMM y")
    elif short:
        pattern = words.pgettext("short date with no year", "d MMM")
    else:
        pattern = words.pgettext("date with no year", "d MMMM")
    return format_date(value, pattern, ENGLISH.code)


@dataclass(frozen=True, eq=False)
class Clock:
    history: FaultHistory

    @property
    def dated(self) -> bool:
        return self.history.calendar is not None

    @property
    def unit(self) -> str:
        return self.history.unit

    def date(self, t: float | None) -> date | None:
        calendar = self.history.calendar
        if calendar is None or t is None or not math.isfinite(t):
            return None
        return calendar.date_of(t)

    def when(self, t: float, short: bool = False, digits: int = 3) -> str:
        """“14 March 2027”, or “week 23.5”."""
        if found := self.date(t):
            return day(found, short=short)
        return self.moment(t, digits).worded()

    def moment(self, t: float, digits: int = 3) -> Message:
        """The same, to stand inside a message."""
        if found := self.date(t):
            return Message("moment-day", "{day}", day=found)
        if self.unit in _VAGUE_UNITS:
            return Message("moment-time", "time {time}", time=number(t, digits))
        return Message("moment-in-unit", "{unit} {time}", unit=self.unit, time=number(t, digits))

    def on(self, t: float) -> str:
        """“on 14 March 2027”, or “at week 23.5”."""
        return f"{'on' if self.dated else 'at'} {self.when(t)}"

    def between(self, first: float, last: float, short: bool = False) -> str:
        start, stop = self.date(first), self.date(last)
        if self.when(first) == self.when(last):
            return self.when(first, short)
        if start and stop:
            return f"{day(start, start.year != stop.year, short)} to {day(stop, short=short)}"
        return f"{self.when(first)} to {number(last, 3)}"

    def period(self, start: float, end: float, short: bool = False) -> str:
        """The days or periods after time `start`, up to `end`. `start` ends the one before."""
        if self.dated:
            return self.between(start + 1e-6 * (end - start), end, short)
        history = self.history
        numbered = not history.exact and bool((np.diff(history.times, prepend=0) == 1).all())
        return self.between(min(start + 1, end) if numbered else start, end, short)

    def length(self, span: float, digits: int = 2) -> str:
        """An amount of the history's own time."""
        amount = number(span, digits)
        return f"{amount} {self.unit if amount == '1' else plural(self.unit)}"

    def gap(self, first: float, last: float) -> Message:
        """How long it is between two times, on the wall calendar where there is one."""
        start, stop = self.date(first), self.date(last)
        if not (start and stop):
            return Message.of(self.length(abs(last - first)))
        # Time 0 is the start of its day, and any other time stands for the end of its own.
        days = abs((stop - start).days) + ((first <= 0) != (last <= 0))
        if days < 21:
            return amounts.days(days)
        if days < 140:
            return Plural("gap-weeks", "{n} week", "{n} weeks", round(days / 7))
        if days < 900:
            return Plural("gap-months", "{n} month", "{n} months", round(days / 30.44))
        return Plural("gap-years", "{n} year", "{n} years", round(days / 365.25))

    @cached_property
    def _rate_basis(self) -> tuple[float, str]:
        """The stretch of time that rates are given for, chosen to make them everyday numbers."""
        history, calendar = self.history, self.history.calendar
        average = max(history.total, 1) / history.end
        if calendar is not None and calendar.effort_per_day is None:
            days = week(calendar)
            return (days, "a week") if average * days >= 2 else (days * 4.35, "a month")
        if average >= 0.5:
            return 1.0, f"per {self.unit}"
        stretch = 10.0 ** math.ceil(-math.log10(average))
        return stretch, f"per {self.length(stretch)}"

    @property
    def rate_scale(self) -> float:
        return self._rate_basis[0]

    @property
    def per(self) -> str:
        """“a week”, or “per CPU hour”."""
        return self._rate_basis[1]

    def rate(self, intensity: float) -> str:
        return f"{small(intensity * self.rate_scale)} {self.per}"

    @property
    def rate_label(self) -> str:
        return f"Bugs {self.per}"

    @property
    def axis_label(self) -> str:
        return "Date" if self.dated else f"{capital(plural(self.unit))} since testing began"

    @property
    def release_label(self) -> str:
        return "Release date" if self.dated else f"Release, in {plural(self.unit)} from the start"

    def axis(self, t: ArrayLike) -> Any:
        """Positions on a chart's time axis."""
        calendar = self.history.calendar
        return (np.asarray(t, float) if calendar is None else calendar.moments(t))[()]
