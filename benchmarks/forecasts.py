"""The backtest and the replay, for shipwhen, the plain recipe, peers, and never stopping."""

import argparse
from functools import partial

import numpy as np

import reliability_core as rc
from benchmarks import datasets, peers, scoring
from benchmarks.fitting import timed
from benchmarks.recipes import RECIPES

METHODS = {
    "shipwhen": scoring.shipwhen,
    "plain": partial(scoring.shipwhen, make=RECIPES["plain"]),
    "never": None,
    "surpyval": peers.surpyval_forecast,
    "pysrat": peers.pysrat_forecast,
}


def parser_of_sets(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("export", nargs="?", help="Hadoop's Jira export")
    parser.add_argument("--releases", metavar="FOLDER", help="real bugs by version")
    parser.add_argument("--cache", metavar="FILE", help="keeps the histories for the next run")
    return parser


def row(name, method, result):
    cells = [str(result["cuts"] or "")]
    cells += [f"{result[key]:.1%}" if key in result else "" for key in ("90", "50", "error")]
    cells += [f"{result['score']:.4f}" if "score" in result else "", f"{result['regret']:.1%}"]
    return f"| {name} | {method} | {' | '.join(cells)} |"


def speed(histories):
    def forecast(history):
        rc.forecast(history).quantile(2 * history.end, scoring.LEVELS)

    forecast(histories[0])
    peers.surpyval_fits(histories[0])
    ours = np.array([timed(lambda h=h: forecast(h))[0] for h in histories])
    theirs = np.array([timed(lambda h=h: peers.surpyval_fits(h))[0] for h in histories])
    print(
        f"A forecast with 19 quantiles takes {1e3 * np.median(ours):.0f} ms, and SurPyval's four "
        f"fits {1e3 * np.median(theirs):.0f} ms (medians). The ratio is "
        f"{np.median(ours / theirs):.2f}, and {(ours / theirs).max():.2f} at worst."
    )


if __name__ == "__main__":
    parser = parser_of_sets(__doc__)
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    given = parser.parse_args()
    sets = datasets.for_forecasts(given.export, given.releases, given.cache)
    print("| Set | Method | Cuts | 90% holds | 50% holds | Median error | Score | Regret |")
    for method in given.methods:
        for name, members in sets.items():
            trials = [scoring.trial(history, METHODS[method]) for _, history in members]
            print(row(name, method, scoring.summary(trials)), flush=True)
    if {"shipwhen", "surpyval"} <= set(given.methods):
        speed([history for name in ("Musa", "Hadoop") for _, history in sets.get(name, ())])
