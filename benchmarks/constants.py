"""Are the forecast's constants tuned to the data? Choose them with each system left out in turn."""

import argparse
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from benchmarks import datasets, scoring
from benchmarks.forecasts import row
from reliability_core.forecasting.ensemble import Recipe, forecast_by

GRID = {
    "half_life": (1 / 3, 0.5),
    "wariness": (1.0, 1.25, 1.5),
    "waves": (1.0, 5.0),
    "restraint": (0.0, 0.5),
}
# The score moves by hundredths where regret moves by tenths.
REGRET_WEIGHT = 0.1


def loss(trials, sets, left_out=None):
    """Each set counts equally."""
    results = [
        scoring.summary([trials[name] for name in names if system(name) != left_out])
        for names in sets.values()
    ]
    return np.mean([each["score"] + REGRET_WEIGHT * each["regret"] for each in results])


def system(name):
    """Musa's exact times and daily counts of one system go together."""
    return name.removesuffix("g")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("export", help="a tracker's export with several versions")
    sets = {
        "Musa": datasets.musa(),
        "Tracker versions": datasets.versions(parser.parse_args().export),
    }
    histories = {name: history for each in sets.values() for name, history in each.items()}
    results = []
    for values in product(*GRID.values()):
        constants = dict(zip(GRID, values, strict=True))
        make = partial(forecast_by, replace(Recipe(), **constants))
        trials = {
            n: scoring.trial(h, partial(scoring.shipwhen, make=make)) for n, h in histories.items()
        }
        results.append(trials)
        label = ", ".join(f"{name} {value:.3g}" for name, value in constants.items())
        for name, members in sets.items():
            print(row(name, label, scoring.summary([trials[n] for n in members])), flush=True)
    for name, members in sets.items():
        unseen = [min(results, key=lambda r, n=n: loss(r, sets, system(n)))[n] for n in members]
        print(row(name, "chosen without the system judged", scoring.summary(unseen)))
