"""The public histories that the benchmarks use. None of them is kept in this project."""

import pickle
from importlib.resources import files
from pathlib import Path

import numpy as np

import reliability_core as rc
from benchmarks import releases, simulated

LEAST_FAULTS = 40


def musa():
    """Musa's 16 systems, as exact times and as daily counts, from the pysrat package."""
    paths = sorted(files("pysrat").joinpath("datasets/musa").iterdir(), key=lambda path: path.name)
    return {path.name.removesuffix(".csv"): rc.read_history(path.read_bytes()) for path in paths}


def versions(bugs):
    """Each large version of a tracker, as daily counts from its first fault to its last."""
    histories = {}
    for version, own in bugs.frame.query("outcome != 'rejected'").groupby("version"):
        if version and len(own) >= LEAST_FAULTS:
            days = own.found.to_numpy().astype("datetime64[D]")
            counts = np.bincount((days - days.min()).astype(int))
            histories[version] = rc.FaultHistory.from_counts(counts)
    return histories


def for_forecasts(export=None, folder=None, cache=None):
    """By set, each history with the project that it belongs to. `cache` is a file to keep them."""
    if cache and Path(cache).exists():
        return pickle.loads(Path(cache).read_bytes())
    # Musa's exact times and daily counts of one system go together.
    sets = {"Musa": [(name.removesuffix("g"), history) for name, history in musa().items()]}
    if export:
        sets["Hadoop"] = [
            ("Hadoop", history) for history in versions(rc.read_bugs(export)).values()
        ]
    for project in releases.projects(folder) if folder else ():
        own = [(project.name, history) for history in versions(project.bugs).values()]
        sets.setdefault(project.source, []).extend(own)
    sets["Simulated"] = [
        (f"{kind} {seed}", simulated.history(kind, seed, exact=bool(seed % 2)))
        for kind in simulated.KINDS
        for seed in range(500, 506)
    ]
    if cache:
        Path(cache).write_bytes(pickle.dumps(sets))
    return sets
