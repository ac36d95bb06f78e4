"""Gives a year to dates that have none. Until then they lie in `ANY_YEAR`."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from itertools import count

import numpy as np
from numpy.typing import NDArray

from reliability_core import calendar
from reliability_core.caching import cached_property
from reliability_core.errors import ChoiceNeeded, ask
from reliability_core.messages import Cure, Message
from reliability_core.reading.cells.columns import Column
from reliability_core.reading.cells.date_formats import ANY_YEAR, yearless_day
from reliability_core.reading.cells.swaps import Days

Whole = NDArray[np.int64]

_NEW_YEAR = np.datetime64(date(ANY_YEAR, 1, 1))
# Rows this many days apart at most follow one another, even over a new year.
_STEP = 62
# A fix up to this many days before its bug is a slip, not a fix in the next year.
_SLIP = 31
# Full dates further than this from the rest say nothing about their year.
_NEAR = 120
# The weekdays of a year come round again after five years or more.
_WEEKDAY_YEARS = 6


@dataclass(frozen=True, eq=False)
class YearlessColumn(Column):
    """Its sample is written as full dates, so that whatever judges columns finds dates in it."""

    start: date | None = None
    end: date | None = None
    #: The table's columns of full dates, and of weekdays.
    dated: tuple[Column, ...] = ()
    weekdays: Column | None = None

    @cached_property
    def written(self) -> list[str]:
        return self.plain().sample

    @cached_property
    def sample(self) -> list[str]:
        return [str(yearless_day(text) or text) for text in self.written]


class Run:
    """A column's dates in their order in time, which lacks only the year in which it begins."""

    def __init__(self, days: Days) -> None:
        """Every one of `days` is known."""
        self.places = _places(days)
        self.turns = _turns(self.places)
        order = self.turns * 366 + self.places
        self._ends = np.array([order.argmin(), order.argmax()])
        self.length = int(np.ptp(order))

    def beginning_in(self, year: int) -> Days:
        return _dated(self.places, year + self.turns)

    def span(self, year: int) -> tuple[date, date]:
        """The first and last day. A 29 February that the year lacks counts as the 28th."""
        places, years = self.places[self._ends], year + self.turns[self._ends]
        first, last = np.fmax(_dated(places, years), _dated(places - (places == 59), years))
        return first.item(), last.item()

    def from_start(self, start: date) -> int:
        """The earliest year that leaves something after the start."""
        year = next(y for y in count(start.year - 1) if self.span(y)[1] >= start or y > start.year)
        # 1 January names a year: it is not meant to cut off a December.
        named = (start.month, start.day) == (1, 1) and self.span(start.year)[1] <= calendar.today()
        whole = self.span(start.year)[0] == start
        return start.year if named or whole else year

    def from_end(self, end: date) -> int:
        years = [y for y in self._years_to(end) if self.span(y)[0] <= end]
        return min(years, key=lambda y: abs(self.span(y)[1] - end), default=end.year)

    def from_dates(self, others: Days) -> int | None:
        """The year that puts each row nearest to its own date in `others`."""
        known = ~np.isnat(others)
        if not known.any():
            return None
        apart = (others - self.beginning_in(ANY_YEAR))[known]
        if not (apart := apart[~np.isnat(apart)]).size:
            return None
        days = float(np.median(apart.astype(np.int64)))
        years = round(days / 365.25)
        return ANY_YEAR + years if abs(days - years * 365.25) <= _NEAR else None

    def from_weekdays(self, weekdays: Whole) -> int | None:
        """`weekdays` has a bit for each weekday that a row may name, Monday lowest."""
        if not (named := weekdays > 0).any():
            return None
        for year in self._years_to(calendar.today())[:_WEEKDAY_YEARS]:
            actual = (self.beginning_in(year)[named].astype(np.int64) + 3) % 7
            begun = self.span(year)[0] <= calendar.today()
            if begun and ((weekdays[named] >> actual) & 1).mean() >= 0.9:
                return year
        return None

    def starts(self) -> list[date]:
        """First days to offer. The latest that keeps every date in the past leads."""
        today = calendar.today()
        years = [y for y in self._years_to(today) if self.span(y)[0] <= today]
        years = [y for y in years if not np.isnat(self.beginning_in(y)).any()] or years
        past = [y for y in years if self.span(y)[1] <= today]
        ahead = [y for y in years if y not in past]
        return [self.span(y)[0] for y in (*past[:1], *ahead[-1:], *past[1:])][:3]

    def _years_to(self, day: date) -> range:
        """Latest first, and enough to hold a leap year."""
        return range(day.year, max(day.year - int(self.turns.max()) - 8, 0), -1)


def following(days: Days, found: Days) -> Days:
    """Each of `days` in the year that puts it next after its row's date in `found`."""
    if np.isnat(found).all():
        return np.full(days.size, np.datetime64("NaT", "D"))
    found = np.where(np.isnat(found), found[~np.isnat(found)].min(), found)
    places, floor = _places(days), found - _SLIP
    months = floor.astype("M8[M]")
    floor_places = _places(
        np.datetime64(f"{ANY_YEAR}-01") + months.astype(np.int64) % 12 + (floor - months)
    )
    years = floor.astype("M8[Y]").astype(np.int64) + 1970 + (places < floor_places)
    today = np.datetime64(calendar.today())
    ahead = (_dated(places, years) > today + _SLIP) & (found <= today)
    return _dated(places, years - (ahead & (years > found.astype("M8[Y]").astype(int) + 1970)))


def ask_year(column: YearlessColumn, run: Run) -> ChoiceNeeded:
    starts = run.starts()
    question = Message(
        "which-year",
        "The dates in {header:q}, such as {cell:q}, have no year. On which day do they begin?",
        header=column.header,
        cell=column.written[0],
        cure=Cure.by("start", *starts),
    )
    return ask(question, [(day, Message("first-day", "On {day}", day=day)) for day in starts])


def _places(days: Days) -> Whole:
    """Each day's place in a leap year."""
    return (days - _NEW_YEAR).astype(np.int64)


def _dated(places: Whole, years: Whole) -> Days:
    """NaT for a 29 February that its year lacks."""
    years = np.clip(years, 1, date.max.year)
    leap = (years % 4 == 0) & ((years % 100 != 0) | (years % 400 == 0))
    days = (years - 1970).astype("M8[Y]").astype("M8[D]") + places - (~leap & (places > 59))
    return np.where(~leap & (places == 59), np.datetime64("NaT", "D"), days)


def _turns(places: Whole) -> Whole:
    """How many new years lie between the earliest date and each."""
    steps = np.diff(places)
    short = (steps + 183) % 366 - 183
    moves = short[short != 0]
    one_way = max((moves > 0).sum(), (moves < 0).sum()) >= 0.8 * moves.size
    if (one_way and (np.abs(short) <= _STEP).all()) or (
        (steps == short).all() and ((steps >= 0).all() or (steps <= 0).all())
    ):
        turns = np.append(0, np.cumsum((short - steps) // 366))
        return turns - turns.min()
    # In no order, the dates begin after the longest stretch of the year that has none.
    used = np.flatnonzero(np.bincount(places))
    first = used[np.diff(used, prepend=used[-1] - 366).argmax()]
    return (places < first).astype(np.int64)
