"""Histories that several tests share: two published ones, and simulated ones."""

import numpy as np

import reliability_core as rc

# System 1 (Musa 1979), by CPU hour, and a PL/I database application (Ohba 1984), by week.
MUSA = rc.FaultHistory.from_counts(
    [27, 16, 11, 10, 11, 7, 2, 5, 3, 1, 4, 7, 2, 5, 5, 6, 0, 5, 1, 1, 2, 1, 2, 1, 1]
)
OHBA = rc.FaultHistory.from_counts(
    [15, 29, 22, 37, 2, 5, 36, 29, 4, 27, 27, 22, 21, 22, 6, 7, 9, 5, 3]
)


def simulated_counts(mean, ends, rng):
    """A Poisson process with the mean-value function `mean`, counted in periods."""
    ends = np.asarray(ends, float)
    expected = np.maximum(np.diff(mean(ends), prepend=0.0), 0)
    return rc.FaultHistory.from_counts(rng.poisson(expected), ends)


def simulated_times(mean, end, rng):
    """The same process, with each fault's own time."""
    grid = end * np.linspace(0, 1, 4001) ** 2
    found = mean(grid)
    times = np.interp(rng.uniform(0, found[-1], rng.poisson(found[-1])), found, grid)
    return rc.FaultHistory.from_times(times, end)


def rescaled(history, factor):
    """The same history in another unit of time."""
    if history.exact:
        times = np.repeat(history.times, history.counts)
        return rc.FaultHistory.from_times(times * factor, history.end * factor)
    return rc.FaultHistory.from_counts(history.counts, history.times * factor)
