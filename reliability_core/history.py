"""When the faults were found: the one value that every reader makes and every method takes."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability_core.calendar import Calendar
from reliability_core.errors import InputError, check_number

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]

# Beyond this, floats no longer count one by one.
_MOST_FAULTS = 2.0**53


@dataclass(frozen=True, eq=False)
class FixRecord:
    """What became of each fault, in the history's time, one entry for each fault."""

    found: Array
    #: When it left the backlog: inf while it is open, NaN if it was closed on an unknown date.
    closed: Array
    #: False where closing it says nothing of fixing time, as with "won't fix".
    timed: Mask


@dataclass(frozen=True, eq=False)
class FaultHistory:
    """Faults found from time 0 to `end`.

    `counts[i]` faults were found at `times[i]` if `exact`, and otherwise in the period that ends
    at `times[i]`. Build one with `from_counts`, `from_times` or `read_history`.
    """

    times: Array
    counts: NDArray[np.int64]
    end: float
    exact: bool = False
    #: One unit of time, as a singular noun: "day", "working day", "week", "test hour".
    unit: str = "period"
    calendar: Calendar | None = None
    fixes: FixRecord | None = None
    #: Sentences: what was assumed or left out.
    notes: tuple[str, ...] = ()
    #: Sentences: what in the data may mislead.
    warnings: tuple[str, ...] = ()

    @classmethod
    def from_counts(cls, counts: ArrayLike, times: ArrayLike | None = None) -> FaultHistory:
        """Faults in each period. `times` holds each period's end: 1, 2, 3 … by default."""
        found = _numbers(counts, "count")
        if not found.size:
            raise InputError("There are no counts. Give the number of faults in each period.")
        _refuse_first(found != np.round(found), found, "count", "Counts must be whole numbers.")
        if found.sum() > _MOST_FAULTS:
            raise InputError("The counts are too large to be faults. Check the column.")
        ends = np.arange(1.0, found.size + 1) if times is None else _numbers(times, "time")
        if ends.size != found.size:
            raise InputError(
                f"There are {found.size} counts but {ends.size} times. "
                "Give one end time for each period."
            )
        cure = "Each period must end after the one before, and the first after 0."
        _refuse_first(np.diff(ends, prepend=0.0) <= 0, ends, "time", cure)
        return cls(ends, found.astype(np.int64), float(ends[-1]))

    @classmethod
    def from_times(cls, times: ArrayLike, end: float | None = None) -> FaultHistory:
        """The time of each fault since testing began. Watching stopped at `end`, or at the last."""
        found = _numbers(times, "time")
        last = float(found.max(initial=0.0))
        if end is None and last == 0:
            raise InputError(
                "No time has passed. Give failure times above 0, or the end of testing."
            )
        end = last if end is None else end
        check_number("The end of testing", end, above=True)
        if end < last:
            raise InputError(
                f"Testing ends at {end:g}, before the fault at {last:g}. "
                f"Give an end of {last:g} or later."
            )
        notes: tuple[str, ...] = ()
        if (at_start := found == 0).any():
            # At time 0 most curves have a rate of 0 or infinity, and so no likelihood.
            found[at_start] = moved = found[~at_start].min(initial=end) / 2
            notes = (f"Faults at time 0 ({at_start.sum()}) are counted at time {moved:g}.",)
        distinct, counts = np.unique(found, return_counts=True)
        return cls(distinct, counts, float(end), exact=True, unit="time unit", notes=notes)

    def __post_init__(self) -> None:
        self.times.setflags(write=False)
        self.counts.setflags(write=False)

    @cached_property
    def cumulative(self) -> NDArray[np.int64]:
        """The faults found by each of `times`."""
        return np.cumsum(self.counts)

    @cached_property
    def total(self) -> int:
        return int(self.counts.sum())

    def found_by(self, t: ArrayLike) -> Any:
        """The faults known by time `t`. A period's faults count once it has ended."""
        found = np.append(0, self.cumulative)[self._points_by(t)]
        return found if np.ndim(t) else int(found)

    def until(self, t: float) -> FaultHistory:
        """The history as it was known at time `t`. Counts stop at the last whole period."""
        check_number("The time to stop at", t, above=True, infinite=True)
        if t >= self.end:
            return self
        kept = int(self._points_by(t))
        if not self.exact and not kept:
            raise InputError(
                f"No period has ended by time {t:g}. Choose {self.times[0]:g} or later."
            )
        end = float(self.times[:kept].max(initial=t if self.exact else 0.0))
        fixes = self.fixes
        if fixes is not None:
            known = fixes.found <= end
            closed = fixes.closed[known]
            fixes = FixRecord(
                fixes.found[known], np.where(closed > end, np.inf, closed), fixes.timed[known]
            )
        return replace(
            self, times=self.times[:kept], counts=self.counts[:kept], end=end, fixes=fixes
        )

    def grouped(self, most: int) -> FaultHistory:
        """The same faults as counts, in at most `most` periods of about equal length."""
        if not self.exact and self.times.size <= most:
            return self
        ends = np.linspace(0, self.end, most + 1)[1:]
        if not self.exact:
            middles = (self.times[1:] + self.times[:-1]) / 2
            # The nudge settles ties the same way in every unit of time.
            ends = np.unique(self.times[np.searchsorted(middles, ends * (1 + 1e-9))])
        counts = np.diff(self.found_by(ends), prepend=0)
        return replace(self, times=ends, counts=counts, exact=False)

    def periods(self, most: int) -> Array:
        """The ends of at most `most` periods to show: whole days or weeks where there are dates."""
        week = self._week
        if not week:
            return self.grouped(min(most, max(self.total // 4, 12)) if self.exact else most).times
        step = math.ceil(self.end / most)
        if step > 1 and self.end >= 12 * week:
            step = week * math.ceil(step / week)
        ends = np.arange(self.end, 0, -step)[::-1]
        # A few days left over at the start join the first whole period.
        return ends[1:] if ends.size > 1 and ends[0] < step / 2 else ends

    @property
    def _week(self) -> int:
        """The periods in a week if each is a dated day, and otherwise 0."""
        calendar = self.calendar
        daily = not self.exact and self.times.size == self.end
        if calendar is None or calendar.effort_per_day is not None or not daily:
            return 0
        return 7 - len(calendar.days_off)

    def _points_by(self, t: ArrayLike) -> NDArray[np.intp]:
        # 0.1 * 3 must reach the period that ends at 0.3.
        return np.searchsorted(self.times, np.asarray(t, float) * (1 + 1e-12), side="right")


def _numbers(values: ArrayLike, noun: str) -> Array:
    try:
        numbers = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        numbers = np.array(np.nan)
    if numbers.ndim != 1:
        raise InputError(f"The {noun}s are not a list of numbers. Give one, such as [3, 5, 8].")
    bad = ~np.isfinite(numbers) | (numbers < 0)
    _refuse_first(bad, numbers, noun, f"Each {noun} must be a number, 0 or more.")
    return numbers


def _refuse_first(bad: Mask, values: Array, noun: str, cure: str) -> None:
    if bad.any():
        first = int(bad.argmax())
        value = "missing" if np.isnan(values[first]) else f"{values[first]:g}"
        raise InputError(f"{noun.capitalize()} {first + 1} is {value}. {cure}")
