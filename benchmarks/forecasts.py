"""The backtest and the replay, for shipwhen, its peers, and never stopping early."""

import argparse

import numpy as np

import reliability_core as rc
from benchmarks import datasets, peers, scoring, simulated
from benchmarks.fitting import timed

METHODS = {
    "shipwhen": scoring.shipwhen,
    "never": None,
    "surpyval": peers.surpyval_forecast,
    "pysrat": peers.pysrat_forecast,
}


def simulated_set():
    return {
        (kind, seed): simulated.history(kind, seed, exact=bool(seed % 2))
        for kind in simulated.KINDS
        for seed in range(500, 506)
    }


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
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("export", nargs="?", help="a tracker's export with several versions")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    given = parser.parse_args()
    sets = {"Musa": datasets.musa()}
    if given.export:
        sets["Tracker versions"] = datasets.versions(given.export)
    real = [history for histories in sets.values() for history in histories.values()]
    sets["Simulated"] = simulated_set()
    print("| Set | Method | Cuts | 90% holds | 50% holds | Median error | Score | Regret |")
    for method in given.methods:
        for name, histories in sets.items():
            trials = [scoring.trial(history, METHODS[method]) for history in histories.values()]
            print(row(name, method, scoring.summary(trials)), flush=True)
    if "shipwhen" in given.methods:
        speed(real)
