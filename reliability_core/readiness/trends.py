"""Whether daily counts clearly rise or fall. Days are shuffled, not bugs, which come in bursts."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import binom

Counts = NDArray[np.int64]

#: A rise takes bugs on this many days, so that a tester's busy afternoon or two is never one.
FEWEST_DAYS = 4
# Short windows see a flare-up, and long ones a slow climb.
_WINDOW_WEEKS = (1, 2, 3, 4, 6, 8, 12, 18, 26)
_BASELINES = (1, 3)
_GROWTH = 1.5
# Under this share of its busiest stretch, a part is past its peak.
_STILL_BUSY = 0.6
UNLIKELY, _UNLIKELY_FROM_PEAK = 0.05, 0.01
_LEVELS = 12


@dataclass(frozen=True)
class Rise:
    #: Of so strong a rise in these windows, if one day were as likely as another.
    chance: float
    weeks: int


def chance_of_so_many(days: Counts, others: Counts) -> float:
    """The exact permutation p-value that `days` are no busier than `others`.

    A day scores the rank of its count among the counts that occur, which tames a burst.
    """
    levels, ranks = np.unique(np.concatenate([days, others]), return_inverse=True)
    scores = -(-ranks * min(_LEVELS, levels.size) // levels.size)
    observed, busy = int(scores[: days.size].sum()), scores[scores > 0]
    most = min(days.size, busy.size)
    # ways[k, s] counts the sets of k busy days that score s, for each s short of what was seen.
    ways = np.zeros((most + 1, observed + _LEVELS))
    ways[0, 0] = 1
    for score in busy:
        ways[1:, score:] += ways[:-1, :-score].copy()
    filled = binom(scores.size - busy.size, days.size - np.arange(most + 1))
    return max(1 - float(filled @ ways[:, :observed].sum(1) / binom(scores.size, days.size)), 0.0)


def strongest_rise(daily: Counts, week: int) -> Rise | None:
    """The least likely rise that is both large and still going on. A week has `week` days."""
    rises = []
    for weeks in _WINDOW_WEEKS:
        window = weeks * week
        if 2 * window > daily.size:
            break
        recent, before = daily[-window:], daily[-2 * window : -window]
        if (
            np.count_nonzero(recent) >= FEWEST_DAYS
            and recent.sum() >= _GROWTH * before.sum()
            and _still_busy(recent, week)
        ):
            for times in _BASELINES:
                earlier = daily[-(times + 1) * window : -window]
                rises.append(Rise(chance_of_so_many(recent, earlier), weeks))
    return min(rises, key=lambda rise: rise.chance, default=None)


def has_fallen(daily: Counts, window: int) -> bool:
    """Whether the last `window` days are clearly quieter than the ones before, or the busiest."""
    recent, earlier = daily[-window:], daily[:-window]
    if earlier.size < window:
        return False
    peak = int(_running(earlier, window).argmax())
    return any(
        stretch.sum() > recent.sum() and chance_of_so_many(stretch, recent) < unlikely
        for stretch, unlikely in (
            (earlier[peak : peak + window], _UNLIKELY_FROM_PEAK),
            (earlier[-window:], UNLIKELY),
            (earlier[:window], UNLIKELY),
        )
    )


def _still_busy(recent: Counts, week: int) -> bool:
    weeks = recent.size // week
    last = 1 if weeks <= 2 else max(2, weeks // 3)
    # The square root keeps one burst from passing for the peak.
    busy = _running(np.sqrt(recent), last * week)
    return bool(busy[-1] >= _STILL_BUSY * busy.max())


def _running(daily: NDArray[np.number], window: int) -> NDArray[np.float64]:
    return np.convolve(daily, np.ones(window), "valid").astype(np.float64)
