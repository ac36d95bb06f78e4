"""How long bugs stay open: the chance of closing on a day, by a bug's age."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

import numpy as np

from reliability_core.bugs.reports import Reports
from reliability_core.history import Array, Mask

#: The age, in days, at which each band starts.
BANDS = np.append(0.0, 2.0 ** np.arange(10))
_ENDS = np.append(BANDS[1:], np.inf)
_MIDDLES = np.append((BANDS[:-1] + BANDS[1:]) / 2, 768.0)


@dataclass(frozen=True, eq=False)
class Lives:
    """Bugs in days, as seen at the end of today."""

    #: Since each was filed.
    age: Array
    #: How long it was open, or has been.
    lived: Array
    closed: Mask

    @classmethod
    def of(cls, reports: Reports, rows: Mask, now: date) -> Lives:
        today, day = np.datetime64(now), np.timedelta64(1, "D")
        rows = rows & (reports.found <= today)
        found, closed = reports.found[rows], ~reports.is_open[rows]
        age = (today - found) / day + 0.5
        lived = np.clip((reports.closed_by[rows] - found) / day + 0.25, 0.25, age)
        return cls(age, np.where(closed, np.where(np.isnan(lived), age / 2, lived), age), closed)

    def tally(self, half_life: float) -> tuple[Array, Array]:
        """The closings and the days at risk in each band, the recent ones weighing more."""
        fade = np.log(2) / half_life
        band = np.searchsorted(BANDS, self.lived, "right") - 1
        last = np.exp(-fade * (self.age - self.lived))
        closings = np.bincount(band, last * self.closed, BANDS.size)
        days = np.zeros(BANDS.size)
        for i, (start, end) in enumerate(zip(BANDS, _ENDS, strict=True)):
            age, stop = self.age[band >= i], np.minimum(self.lived[band >= i], end)
            days[i] = (np.exp(-fade * (age - stop)) - np.exp(-fade * (age - start))).sum() / fade
        return closings, days


@dataclass(frozen=True, eq=False)
class Hazard:
    """The closings a day for one open bug, in each band of age."""

    rates: Array

    @classmethod
    def learnt(cls, lives: Lives, half_life: float) -> Hazard:
        closings, days = lives.tally(half_life)
        return cls((closings + 1) / (days + 4 * (_MIDDLES + 2)))

    def summed(self, age: Array) -> Array:
        return np.interp(age, *self._knots())

    def age_at(self, summed: Array) -> Array:
        return np.interp(summed, *self._knots()[::-1])

    def _knots(self) -> tuple[Array, Array]:
        ages = np.append(BANDS, 1e8)
        return ages, np.append(0.0, np.cumsum(self.rates * np.diff(ages)))
