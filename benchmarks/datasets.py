"""The public histories that the benchmarks use. None of them is kept in this project."""

from importlib.resources import files

import numpy as np

import reliability_core as rc
from reliability_core.reading import read_file

LEAST_FAULTS = 40


def musa():
    """Musa's 16 systems, as exact times and as daily counts, from the pysrat package."""
    paths = sorted(files("pysrat").joinpath("datasets/musa").iterdir(), key=lambda path: path.name)
    return {path.name.removesuffix(".csv"): rc.read_history(path.read_bytes()) for path in paths}


def versions(path):
    """Each large version of a tracker, as daily counts from its first fault to its last."""
    reading = read_file(path)
    column, histories = reading.version_column, {}
    for version, faults in reading.filters[column].items():
        if faults >= LEAST_FAULTS and version != "(empty)":
            counts = rc.read_history(path, where={column: version}).counts
            histories[version] = rc.FaultHistory.from_counts(np.trim_zeros(counts))
    return histories
