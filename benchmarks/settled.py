"""How often the checks for lulls and strays hold back a settled release, and miss a pause."""

import argparse
from datetime import date, timedelta

import numpy as np

import reliability_core as rc

FIRST_DAY = date(2025, 1, 6)
SHAPES = {
    "exponential": lambda t: 1 - np.exp(-t),
    "S-shaped": lambda t: 1 - (1 + 1.5 * t) * np.exp(-1.5 * t),
    "steep S": lambda t: 1 - np.exp(-((t / 2.2) ** 2)),
}


def counts_of(expected, rng):
    """Half of the teams work in bursts, and half rest at weekends."""
    if rng.random() < 0.5:
        expected = expected * rng.gamma(2, 0.5, expected.size)
    if rng.random() < 0.5:
        expected = expected * np.where(np.arange(expected.size) % 7 < 5, 1.35, 0.12)
    return rng.poisson(expected)


def settled(rng):
    """Daily counts of a release that has found 97% of its bugs or more."""
    days, total = int(rng.integers(45, 200)), np.exp(rng.uniform(np.log(40), np.log(800)))
    shape = list(SHAPES.values())[rng.integers(len(SHAPES))]
    return counts_of(total * np.diff(shape(np.linspace(0, rng.uniform(4, 8), days + 1))), rng)


def paused(rng):
    """Steady arrivals of 1 to 6 a day, then two to six weeks of nothing."""
    steady = counts_of(np.full(rng.integers(30, 90), rng.uniform(1, 6)), rng)
    return np.append(steady, np.zeros(rng.integers(14, 43), int))


def export(counts, components=None):
    """A bug list whose last change is on the last day."""
    last = FIRST_DAY + timedelta(counts.size - 1)
    days = np.repeat(np.arange(counts.size), counts)
    parts = [""] * days.size if components is None else components
    rows = [
        f"{FIRST_DAY + timedelta(int(d))},{last},{c}\n" for d, c in zip(days, parts, strict=True)
    ]
    return ("Created,Updated,Component\n" + "".join(rows)).encode(), last


def ships(history):
    """At the placeholder costs, which stop at a quarter of the average rate."""
    costs = rc.Costs(history.total / history.end / 4, 0, 1)
    return rc.verdict(rc.forecast(history), costs).kind == "ship"


def outcomes(make, trials, seed):
    """Of the releases that ship with their start and end set, how many ship without."""
    rng, checked = np.random.default_rng(seed), []
    for _ in range(trials):
        content, last = export(make(rng))
        if ships(rc.read_history(content, start=FIRST_DAY, end=last)):
            checked.append(ships(rc.read_history(content)))
    return len(checked), sum(checked)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=400)
    trials = parser.parse_args().trials
    ready, shipped = outcomes(settled, trials, 11)
    print(f"Simulated settled releases: {ready - shipped} of {ready} held back")
    misled, shipped = outcomes(paused, trials // 2, 12)
    print(f"Simulated pauses that would pass for progress: {misled - shipped} of {misled} caught")
