"""How many of a release's bugs will be open on a later day, and when they will be cleared."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, ClassVar
from weakref import WeakKeyDictionary

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike
from scipy.special import gammaincinv

from reliability_core.bugs import Bugs
from reliability_core.caching import cached_property
from reliability_core.errors import InputError, check_number
from reliability_core.history import Array, FaultHistory, Mask
from reliability_core.messages import Cure, Message
from reliability_core.readiness.futures import DAYS, Counts, Futures, factors, ranks, shares
from reliability_core.readiness.lifetimes import Hazard, Lives
from reliability_core.scope import as_date

#: How far ahead the forecast has been checked against real releases.
TESTED_DAYS = 90

# `benchmarks.clearing --constants` chooses these three.
#: The half-life, in days, of what past arrivals say about the rate now.
MEMORY = 14.0
#: The days in which the median draw's rate of new bugs falls by a factor of e.
FADE_DAYS = 150.0
#: The closings that it takes for a release's own pace to count as much as the tracker's.
PACE_DOUBT = 10.0

_PACE_HALF_LIFE = 120.0
_PACE_SPREAD, _RATE_SPREAD, _FADE_SPREAD = 0.5, 0.4, 1.0
#: Serious bugs are few, so their rate looks this much further back, and borrows this many bugs.
_SERIOUS_MEMORY, _SERIOUS_BORROWED = 4.0, 3.0
_PACE, _RANK, _RATE, _RATE_FACTOR, _FADE = range(1, 6)


@dataclass(frozen=True, eq=False)
class Clearing:
    """The open bugs at the end of each coming day, in 1000 draws. Make one with `clearing`.

    The same bugs always give the same draws. Days are calendar days.

    >>> import reliability_core as rc
    >>> bugs = rc.read_bugs(b'''Key,Created,Resolved
    ... A-1,2026-03-02,2026-03-09
    ... A-2,2026-03-03,
    ... A-3,2026-03-04,''')
    >>> clearing = rc.clearing(bugs)
    >>> clearing.paths.shape, clearing.quantile(clearing.now, [0.1, 0.9]).tolist()
    ((1000, 366), [2, 2])
    >>> clearing.chance_clear(clearing.now), clearing.chance_clear(clearing.now, limit=2)
    (0.0, 1.0)
    """

    TESTED_DAYS: ClassVar[int] = TESTED_DAYS

    now: date
    open_now: int
    _futures: Futures = field(repr=False)

    @cached_property
    def paths(self) -> Counts:
        """The open bugs in each draw (rows), from 0 to 365 days after `now` (columns)."""
        paths = self._futures.paths()
        paths.setflags(write=False)
        return paths

    @property
    def arrivals_rank(self) -> Counts:
        """Each draw's rank, from 0 to 999, by its rate of new bugs now."""
        return ranks(_RANK)

    def quantile(self, date: date | str, q: ArrayLike) -> Any:
        """The count that, with chance `q`, is not exceeded at the end of that day."""
        for each in np.ravel(q):
            check_number(Message("clearing-quantile", "The quantile"), each, high=1.0)
        counts = np.quantile(self._on(date), np.asarray(q, float), method="inverted_cdf")
        return counts if np.ndim(q) else int(counts)

    def chance_clear(self, date: date | str, limit: int = 0) -> float:
        """The chance that at most `limit` bugs are open at the end of that day."""
        return float(np.mean(_within(self._on(date), limit)))

    def clear_days(self, limit: int = 0) -> Array:
        """Each draw's first day with at most `limit` open, or inf if there is none in a year.

        New bugs may take it over the limit again.
        """
        within = _within(self.paths, limit)
        return np.where(within.any(axis=1), within.argmax(axis=1), np.inf)

    def _on(self, date: date | str) -> Counts:
        days = (as_date(date, Message("the-day", "The day")) - self.now).days
        return self.paths[:, max(days, 0)] if days <= DAYS else self._futures.on(days)


def clearing(
    bugs: Bugs, version: str | Sequence[str] | None = None, serious: bool = False
) -> Clearing:
    """Forecast the open bugs of a version, or its serious ones, from the day `bugs.now` on.

    All of `bugs` teach H(a), the closing hazard summed up to the age a. With the version's pace p,
    its open bugs of ages aᵢ, and new bugs at the fading rate r·exp(−kt), a draw expects

        open(t) = Σ exp(−p·(H(aᵢ + t) − H(aᵢ))) + ∫₀ᵗ r·exp(−ks − p·H(t − s)) ds.

    The draws differ in p, r and k. They are tested to `Clearing.TESTED_DAYS` days ahead.

    >>> import reliability_core as rc
    >>> rows = [f"A-{d},2026-03-{d:02},2026-03-{d + 3:02},1.0" for d in range(1, 26)]
    >>> rows += ["B-1,2026-03-27,,1.1", "B-2,2026-03-28,,1.1"]
    >>> bugs = rc.read_bugs("\\n".join(["Key,Created,Resolved,Version", *rows]).encode())
    >>> clearing = rc.clearing(bugs, version="1.1")
    >>> clearing.open_now, clearing.quantile("2026-04-30", 0.5)
    (2, 0)
    """
    return clearing_of(bugs.where(version=version), bugs, serious=serious)


def clearing_of(
    release: Bugs,
    tracker: Bugs,
    *,
    serious: bool,
    accepted: Collection[str] = (),
    pace: float = 1.0,
) -> Clearing:
    """For any part of `tracker`. Bugs with `accepted` ids are not open; `pace` scales closing."""
    if not release.tells_open:
        raise InputError(
            Message(
                "open-bugs-unknown",
                "The file does not say which bugs are open.\n"
                "Export the status or the date resolved too, or say which column it is.",
                cure=Cure.by("columns", {"status": "HEADER"}),
            )
        )
    if serious and not release.graded:
        release.where(serious=True)  # Raises the error that names the missing column.
    if tracker.now > release.now:
        tracker = tracker.as_of(release.now)
    own, wider = _seen(release), _seen(tracker)
    rows = release.reports.is_open & (own.is_serious if serious else True)
    if accepted:
        ids = pc.utf8_lower(release.reports.id.filter(rows))
        wanted = pc.utf8_lower(pa.array([each.strip() for each in accepted], ids.type))
        rows[rows] = ~pc.is_in(ids, wanted).to_numpy()
    ages = _ages(release, rows, own.every)
    if serious:
        arrivals = _serious_arrivals(own.serious, own.every)
        return _drawn(release.now, ages, own.serious, wider.serious_hazard, arrivals, pace)
    return _drawn(release.now, ages, own.every, wider.hazard, _arrivals(own.every), pace)


def clearing_of_counts(history: FaultHistory, pace: float = 1.0) -> Clearing | None:
    """For a dated sheet of bugs found and fixed, or None if it has no dates or no fixes.

    A sheet does not say which bug was fixed. Each fix is given to the newest open bug: giving it
    to the oldest hides the bugs that linger, and on real releases promises clearing too soon.
    """
    if history.fixes is None or history.calendar is None:
        return None
    lives = Lives.counted(history, history.fixes, history.calendar)
    ages = lives.age[~lives.closed]
    carried = np.full((history.open_now or 0) - ages.size, lives.age.max(initial=0.0))
    now = history.calendar.date_of(history.end)
    return _drawn(
        now, np.append(ages, carried), lives, Hazard.learnt(lives), _arrivals(lives), pace
    )


class _Seen:
    """What a list of bugs teaches. It holds no `Bugs`, so that the cache lets go of them."""

    def __init__(self, bugs: Bugs) -> None:
        self.is_serious = bugs.is_serious
        self.every = Lives.of(bugs.reports, np.ones(len(bugs), bool), bugs.now)
        self.serious = Lives.of(bugs.reports, self.is_serious, bugs.now)

    @cached_property
    def hazard(self) -> Hazard:
        return Hazard.learnt(self.every)

    @cached_property
    def serious_hazard(self) -> Hazard:
        return Hazard.learnt(self.serious, like=self.hazard)


_SEEN: WeakKeyDictionary[Bugs, _Seen] = WeakKeyDictionary()


def _seen(bugs: Bugs) -> _Seen:
    return _SEEN.get(bugs) or _SEEN.setdefault(bugs, _Seen(bugs))


def _ages(release: Bugs, rows: Mask, lives: Lives) -> Array:
    """A bug dated after today is new, and one with no date is of the release's median age."""
    days = (np.datetime64(release.now) - release.reports.found[rows]) / np.timedelta64(1, "D")
    ages: Array = np.maximum(days, 0) + 0.5
    if (undated := np.isnan(ages)).any():
        ages[undated] = np.median(lives.age) if lives.age.size else 0.5
    return ages


def _arrivals(lives: Lives) -> tuple[float, float]:
    """The shape and rate of the gamma distribution of new bugs a day."""
    bugs, days = lives.recent(MEMORY)
    return bugs + 0.25, days


def _serious_arrivals(serious: Lives, every: Lives) -> tuple[float, float]:
    """The same, leaning on the rate of all bugs times the share of them that were serious."""
    share = (serious.age.size + 0.5) / (every.age.size + 2)
    expected = share * np.divide(*_arrivals(every))
    bugs, days = serious.recent(MEMORY * _SERIOUS_MEMORY)
    return bugs + _SERIOUS_BORROWED, days + _SERIOUS_BORROWED / expected


def _drawn(
    now: date,
    ages: Array,
    own: Lives,
    hazard: Hazard,
    arrivals: tuple[float, float],
    pace: float,
) -> Clearing:
    check_number(Message("clearing-pace", "The fixing pace"), pace)
    pace *= hazard.pace(*own.tally(_PACE_HALF_LIFE)(hazard), PACE_DOUBT)
    bugs, days = arrivals
    rates = gammaincinv(bugs, shares(_RATE)) / days * factors(_RATE_FACTOR, _RATE_SPREAD)
    futures = Futures(
        ages,
        hazard,
        pace=np.clip(pace, 1e-12, 1e12) * factors(_PACE, _PACE_SPREAD),
        rate=np.sort(rates)[ranks(_RANK)],
        fade=factors(_FADE, _FADE_SPREAD) / FADE_DAYS,
    )
    return Clearing(now, ages.size, futures)


def _within(counts: Counts, limit: int) -> Mask:
    check_number(Message("clearing-limit", "The limit on open bugs"), limit, infinite=True)
    return counts <= limit
