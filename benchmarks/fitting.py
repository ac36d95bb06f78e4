"""Fitting against pysrat: time, and shortfall from the best known likelihood. Then growth."""

import csv
import time
import tracemalloc
from pathlib import Path

import numpy as np

import reliability_core as rc
from benchmarks import datasets, peers, simulated


def timed(work):
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def describe(shortfalls):
    gaps = np.array(shortfalls)
    return (
        f"{(gaps <= 0.01).sum()} of {gaps.size} within 0.01, {(gaps > 0.1).sum()} more than 0.1 "
        f"short, worst {max(gaps.max(), 0):.4f}"
    )


def against_pysrat():
    with Path(__file__).with_name("best_loglik.csv").open() as file:
        known = {row.pop("history"): row for row in csv.DictReader(file)}
    seconds, shortfalls, from_table = np.zeros(2), ([], []), []
    for name, history in datasets.musa().items():
        our_time, ours = timed(lambda h=history: rc.fit_all(h, peers.PYSRAT_MODELS))
        their_time, theirs = timed(lambda h=history: peers.pysrat_fits(h))
        seconds += our_time, their_time
        for fit in ours:
            logliks = fit.loglik, theirs[fit.model].llf_
            best = max(float(known[name][fit.model]), *logliks)
            for side, loglik in zip(shortfalls, logliks, strict=True):
                side.append(best - loglik)
        fits = rc.fit_all(history, known[name])
        from_table += [float(known[name][fit.model]) - fit.loglik for fit in fits]
    print("11 models on 32 histories, against the best of the table and of both tools")
    print(f"  shipwhen {seconds[0]:7.2f} s  {describe(shortfalls[0])}")
    print(f"  pysrat   {seconds[1]:7.2f} s  {describe(shortfalls[1])}")
    print(f"  shipwhen is {seconds[1] / seconds[0]:.0f} times as fast")
    print(f"13 models against best_loglik.csv: {describe(from_table)}")


def growth():
    costs = []
    for faults in (10_000, 100_000):
        history = simulated.history("S-shaped", 0, exact=True, faults=faults)
        seconds = min(timed(lambda h=history: rc.fit_all(h))[0] for _ in range(2))
        tracemalloc.start()
        rc.fit_all(history)
        costs.append((seconds, tracemalloc.get_traced_memory()[1] / 1e6))
        tracemalloc.stop()
        print(f"17 models on {faults:,} simulated times: {seconds:.2f} s, {costs[-1][1]:.1f} MB")
    time_ratio, memory_ratio = np.divide(costs[1], costs[0])
    print(f"  ten times the faults: {time_ratio:.1f} times the time, {memory_ratio:.1f} the memory")


if __name__ == "__main__":
    growth()
    against_pysrat()
