"""How far does one quiet day move the advised date? The histories are simulated."""

import numpy as np

import reliability_core as rc
from benchmarks.recipes import RECIPES

LENGTHS = {"10 to 30 days": (10, 30), "60 to 120 days": (60, 120)}
TRIALS = 300
FAR = 11


def cases(shortest, longest):
    """Daily counts that fall or are S-shaped, and costs by which testing still pays."""
    for seed in range(TRIALS):
        rng = np.random.default_rng([seed, shortest])
        days = rng.integers(shortest, longest + 1)
        t = (np.arange(days) + 0.5) / days
        rate = t ** (seed % 2) * np.exp(-rng.uniform(2, 4) * (1 + seed % 2 / 2) * t)
        # At these rates a day with no fault is no surprise.
        rate *= rng.uniform(0.5, 2) / rate[-1]
        costs = rc.Costs(testing=rate[-1] * rng.uniform(0.25, 0.75), fix_in_test=0, fix_in_field=1)
        yield rng.poisson(rate), costs


def moves(make, shortest, longest):
    """The days by which the advised and the median date move, where a "wait" keeps a date."""
    for counts, costs in cases(shortest, longest):
        before = rc.verdict(make(rc.FaultHistory.from_counts(counts)), costs)
        if before.kind == "wait":
            after = rc.verdict(make(rc.FaultHistory.from_counts([*counts, 0])), costs)
            if after.time is not None:
                # A median beyond the horizon is inf, and may go with "ship".
                median = min(after.median_time, after.life)
                yield abs(after.time - before.time), abs(median - before.median_time)


def rows(method, make):
    for name, lengths in LENGTHS.items():
        moved = np.transpose(list(moves(make, *lengths)))
        for date, days in zip(("advised", "median"), moved, strict=True):
            sizes = " | ".join(f"{size:.1f}" for size in np.quantile(days, [0.5, 0.9, 1]))
            yield f"| {name} | {method} | {date} | {sizes} | {(days >= FAR).sum()} of {days.size} |"


if __name__ == "__main__":
    print(f"| History | Method | Date | Median move | 90% within | Most | {FAR} days or more |")
    for method in ("shipwhen", "plain", "half-life of a half"):
        print(*rows(method, RECIPES[method]), sep="\n")
