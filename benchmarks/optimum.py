"""Does fitting find the optimum on new data? Simulated histories, against a slow global search."""

import argparse

import numpy as np

import reliability_core as rc
from benchmarks import simulated, slow_search
from benchmarks.fitting import describe

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs=2, default=(100, 120), metavar=("FROM", "TO"))
    shortfalls = []
    for seed in range(*parser.parse_args().seeds):
        for kind in simulated.KINDS:
            history = simulated.history(kind, seed, exact=bool(seed % 2))
            for fit in rc.fit_all(history):
                if fit.status != "too-little-data":
                    shortfalls.append(slow_search.best_loglik(history, fit.model) - fit.loglik)
                    if shortfalls[-1] > 0.01:
                        print(f"seed {seed}, {kind}, {fit.model}: {shortfalls[-1]:.3f} short")
    print(describe(shortfalls))
    print(f"The slow search came within 0.01 of shipwhen on {(np.array(shortfalls) > -0.01).sum()}")
