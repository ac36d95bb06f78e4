"""Simulated histories of the kinds that real projects show. None is drawn from the product."""

import numpy as np
from scipy import stats

import reliability_core as rc

GRID = np.linspace(0, 1, 2001)[1:]


def _bump(rng, first, last):
    return stats.norm.pdf(GRID, rng.uniform(first, last), rng.uniform(0.04, 0.2))


#: From a random generator to a rate of any size at each time of `GRID`.
KINDS = {
    "falling": lambda rng: np.exp(-rng.uniform(0.5, 6) * GRID),
    "long tail": lambda rng: (1 + GRID * 10 ** rng.uniform(0.5, 3)) ** -rng.uniform(0.6, 1.5),
    "S-shaped": lambda rng: stats.gamma.pdf(
        GRID, k := rng.uniform(1.5, 6), scale=rng.uniform(0.2, 0.7) / k
    ),
    "steady": lambda rng: np.ones_like(GRID),
    "rising": lambda rng: GRID ** rng.uniform(0.2, 2),
    "trickle, then a peak": lambda rng: rng.uniform(0.05, 0.4) + _bump(rng, 0.35, 0.75),
    "two waves": lambda rng: _bump(rng, 0.05, 0.35) + rng.uniform(0.3, 1) * _bump(rng, 0.5, 0.85),
}


def history(kind, seed, exact=False, faults=None):
    """Half of the histories come in bursts."""
    rng = np.random.default_rng([seed, list(KINDS).index(kind)])
    rate = KINDS[kind](rng)
    if rng.random() < 0.5:
        stretches = rng.integers(15, 80)
        rate = rate * rng.gamma(2, size=stretches)[np.arange(GRID.size) * stretches // GRID.size]
    count = faults or round(10 ** rng.uniform(1.3, 3))
    found = np.append(0, np.cumsum(rate))
    times = np.interp(rng.random(count), found / found[-1], np.append(0, GRID))
    if exact:
        span = 10 ** rng.uniform(0, 6)
        return rc.FaultHistory.from_times(times * span, span)
    periods = round(10 ** rng.uniform(1, 2.5))
    return rc.FaultHistory.from_counts(np.histogram(times, periods, (0, 1))[0])
