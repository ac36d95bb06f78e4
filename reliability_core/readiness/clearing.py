"""How many of a release's bugs will be open on a later day, and when they will be cleared."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability_core.bugs import Bugs
from reliability_core.errors import InputError
from reliability_core.history import Array, FaultHistory
from reliability_core.messages import Message
from reliability_core.readiness.lifetimes import Hazard, Lives
from reliability_core.scope import as_date

DRAWS, DAYS = 1000, 365
TESTED_DAYS = 90


@dataclass(frozen=True, eq=False)
class Clearing:
    """The open bugs on each coming day, in 1000 draws."""

    TESTED_DAYS: ClassVar[int] = TESTED_DAYS

    now: date
    open_now: int
    paths: NDArray[np.int64] = field(repr=False)
    arrivals_rank: NDArray[np.int64] = field(repr=False)

    def quantile(self, date: date | str, q: ArrayLike) -> Any:
        return np.quantile(self._on(date), np.asarray(q), method="inverted_cdf")

    def chance_clear(self, date: date | str, limit: int = 0) -> float:
        return float(np.mean(self._on(date) <= limit))

    def clear_days(self, limit: int = 0) -> Array:
        within = self.paths <= limit
        return np.where(within.any(axis=1), within.argmax(axis=1), np.inf)

    def _on(self, date: date | str) -> NDArray[np.int64]:
        days = (as_date(date, Message("the-day", "The day")) - self.now).days
        return self.paths[:, min(max(days, 0), DAYS)]


def clearing(
    bugs: Bugs, version: str | Sequence[str] | None = None, serious: bool = False
) -> Clearing:
    return clearing_of(bugs.where(version=version), bugs, serious=serious)


def clearing_of(
    release: Bugs,
    tracker: Bugs,
    *,
    serious: bool,
    accepted: Collection[str] = (),
    pace: float = 1.0,
) -> Clearing:
    if not release.tells_open:
        raise InputError(
            Message(
                "open-bugs-unknown",
                "The file does not say which bugs are open.\n"
                "Export the status or the date resolved too.",
            )
        )
    if serious:
        release, tracker = release.where(serious=True), tracker.where(serious=True)
    now, reports = release.now, release.reports
    known = {each.casefold() for each in accepted}
    rows = np.flatnonzero(reports.is_open)
    rows = rows[[str(i).casefold() not in known for i in reports.id.take(rows).to_pylist()]]
    ages = np.fmax((np.datetime64(now) - reports.found[rows]) / np.timedelta64(1, "D"), 0) + 0.5
    own = Lives.of(reports, np.ones(len(release), bool), now)
    every = Lives.of(tracker.reports, np.ones(len(tracker), bool), now)
    return _forecast(now, ages, own, every, 28 if serious else 14, pace)


def clearing_of_counts(history: FaultHistory, pace: float = 1.0) -> Clearing | None:
    fixes, calendar = history.fixes, history.calendar
    if fixes is None or calendar is None:
        return None
    end, day = calendar.moments(history.end), np.timedelta64(1, "D")
    closed = np.isfinite(fixes.closed)
    age = (end - calendar.moments(fixes.found)) / day + 0.5
    since = (end - calendar.moments(np.where(closed, fixes.closed, history.end))) / day
    lives = Lives(age, age - since - 0.25 * closed, closed)
    ages = age[fixes.open_at(history.end)]
    return _forecast(calendar.date_of(history.end), ages, lives, lives, 14, pace)


def _forecast(
    now: date, ages: Array, own: Lives, every: Lives, memory: float, pace: float
) -> Clearing:
    hazard = Hazard.learnt(every, 365)
    closings, days = own.tally(60)
    rng = np.random.default_rng(0)
    paces = max(pace, 1e-9) * (closings.sum() + 4) / (days @ hazard.rates + 4)
    paces = paces * rng.lognormal(0, 0.5, DRAWS)
    rank = rng.permutation(DRAWS)
    fade = np.log(2) / memory
    span = -np.expm1(-fade * own.age.max(initial=memory)) / fade
    rates = rng.gamma(np.exp(-fade * own.age).sum() + 0.25, 1 / span, DRAWS)
    rates = np.sort(rates * rng.lognormal(0, 0.4, DRAWS))[rank]
    new = np.repeat(np.arange(DRAWS), rng.poisson(rates * DAYS))
    draw = np.append(np.repeat(np.arange(DRAWS), ages.size), new)
    filed = np.append(np.tile(-ages, DRAWS), rng.uniform(0, DAYS, new.size))
    worn = hazard.summed(np.maximum(-filed, 0)) + rng.exponential(size=draw.size) / paces[draw]

    def by(times: Array) -> NDArray[np.int64]:
        day = np.clip(np.ceil(times), 0, DAYS + 1).astype(np.int64)
        counts = np.bincount(draw * (DAYS + 2) + day, minlength=DRAWS * (DAYS + 2))
        return counts.reshape(DRAWS, -1)[:, :-1].cumsum(axis=1)

    return Clearing(now, ages.size, by(filed) - by(filed + hazard.age_at(worn)), rank)
