"""How often the checks for lulls, strays and rising parts hold back a settled release, and what
they catch."""

import argparse
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd

import reliability_core as rc
from benchmarks.components import FIRST_DAY, RISES, RISING, SHAPES, release
from reliability_core.readiness.hot_spots import hot_spots

COMPONENTS = (3, 10, 25, 50)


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


def holding_back(bugs):
    return {part.name for part in hot_spots(bugs) if part.holds_back}


def false_alarms(components, trials, seed, trickle=0.0):
    """How many settled releases the check for rising parts holds back."""
    rng = np.random.default_rng([seed, components])
    lists = (release(rng, components, trickle)[0] for _ in range(trials))
    return sum(bool(holding_back(rc.read_bugs(content))) for content in lists)


def all_checks(components, trials, seed):
    """How many ship with their start and end set, and how many of them any check holds back."""
    rng, held = np.random.default_rng([seed, components]), []
    for _ in range(trials):
        content, last = release(rng, components)
        if ships(rc.read_history(content, start=FIRST_DAY, end=last)):
            bugs = rc.read_bugs(content)
            held.append(bool(holding_back(bugs)) or not ships(bugs.history()))
    return len(held), sum(held)


def caught(rise, bugs, components, trials, seed):
    """In how many releases the rising part is called rising, and in how many it holds back."""
    rng = np.random.default_rng([seed, components, bugs])
    name, named, held = "serious" if rise == "serious bugs" else RISING, 0, 0
    for _ in range(trials):
        content, _ = release(rng, components, rise=rise, bugs=bugs)
        for part in hot_spots(rc.read_bugs(content)):
            named += part.name == name and part.trend == "rising"
            held += part.name == name and part.holds_back
    return named, held


def real_alarms(folder, days_after):
    """For each real version with 40 bugs by its release, whether it is held back on later days."""
    reports = pd.read_csv(folder / "bugs.csv.gz", dtype=str)
    released = pd.read_csv(folder / "releases.csv", dtype=str)
    held = {days: [] for days in days_after}
    for (project, _, day), rows in reports.merge(released).groupby([*released.columns]):
        if (rows["created"] < day).sum() < 40:
            continue
        columns = ["id", "created", "resolved", "resolution", "severity", "component"]
        bugs = rc.read_bugs(rows[columns].to_csv(index=False).encode())
        last = pd.Timestamp(reports["created"][reports["project"] == project].max())
        for days, results in held.items():
            if (then := pd.Timestamp(day) + timedelta(days)) <= last:
                results.append(bool(holding_back(bugs.as_of(then.date()))))
    return held


def report_lulls(trials, _seed):
    ready, shipped = outcomes(settled, trials, 11)
    print(f"Simulated settled releases: {ready - shipped} of {ready} held back")
    misled, shipped = outcomes(paused, trials // 2, 12)
    print(f"Simulated pauses that would pass for progress: {misled - shipped} of {misled} caught")


def report_alarms(trials, seed):
    for count in COMPONENTS:
        plain, trickling = (false_alarms(count, trials, seed, share) for share in (0.0, 0.2))
        print(f"{count} components: {plain} of {trials} held as rising; {trickling} with a trickle")


def report_together(trials, seed):
    for count in COMPONENTS:
        ready, held = all_checks(count, trials, seed)
        print(f"{count} components: {held} of {ready} held back by any check")


def report_power(trials, seed):
    for rise in RISES:
        for bugs, count in ((20, 3), (20, 50), (40, 3), (40, 50)):
            named, held = caught(rise, bugs, count, trials // 4, seed)
            print(
                f"{rise}, {bugs} bugs, {count} components: {named} named and {held} held back,"
                f" of {trials // 4}"
            )


REPORTS = {
    "lulls": report_lulls,
    "alarms": report_alarms,
    "together": report_together,
    "power": report_power,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=400)
    parser.add_argument("--seed", type=int, default=2026, help="for the lists with components")
    parser.add_argument("--only", nargs="*", choices=REPORTS, default=list(REPORTS))
    parser.add_argument("--releases", type=Path, help="a folder with bugs.csv.gz and releases.csv")
    given = parser.parse_args()
    for chosen in given.only:
        REPORTS[chosen](given.trials, given.seed)
    if given.releases:
        for days, held in real_alarms(given.releases, (90, 180, 365)).items():
            print(f"Real versions, {days} days after release: {sum(held)} of {len(held)} held back")
