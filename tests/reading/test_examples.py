import runpy
from pathlib import Path

import numpy as np
import pytest

from reliability_core.reading import read_history

DATA = Path(__file__).parents[2] / "data"


@pytest.mark.parametrize(
    ("name", "published"), [("musa", (136, 25, "CPU hour")), ("ohba", (328, 19, "week"))]
)
def test_published_totals(name, published):
    history = read_history(DATA / f"{name}.csv")
    assert (history.total, history.end, history.unit) == published
    assert history.warnings == ()


def test_the_script_reproduces_the_simulated_export():
    export = runpy.run_path(str(DATA / "simulate_tracker.py"))["export"]
    assert export() == (DATA / "simulated-tracker.csv").read_text()


def test_the_simulated_release_is_past_its_peak_but_not_done():
    history = read_history(DATA / "simulated-tracker.csv")
    assert 580 <= history.total <= 700
    assert 0.4 < history.counts[-14:].mean() / history.counts.mean() < 0.7
    assert np.isinf(history.fixes.closed).any()
    assert history.warnings == ()
