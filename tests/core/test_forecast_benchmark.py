"""The sums behind the forecast's published figures."""

import pytest

import reliability_core as rc
from benchmarks import datasets, scoring


def test_a_version_runs_from_its_first_fault_to_its_last_without_rejected_reports():
    rows = [("01", "Duplicate", "v1"), *[("03", "Fixed", "v1")] * 39, ("06", "Fixed", "v1")]
    rows += [("09", "Fixed", "v2")] * 39 + [("09", "Duplicate", "v2")]
    lines = [f"A-{i},2024-01-{day},{end},{name}" for i, (day, end, name) in enumerate(rows)]
    export = "\n".join(["Issue key,Created,Resolution,Affects Version/s", *lines])
    histories = datasets.versions(rc.read_bugs(export.encode()))
    assert {name: each.counts.tolist() for name, each in histories.items()} == {"v1": [39, 0, 0, 1]}


def test_the_error_of_a_gap_comes_from_whole_projects():
    def trial(score, regret):
        return [(True, True, 0.0, score)], [regret]

    ours = [trial(1, 0), trial(3, 0), trial(6, 2), trial(6, 2)]
    # The projects' mean scores are 2 and 6, and the error of a mean of two is half their gap.
    score, regret = scoring.gaps("aabb", ours, [trial(0, 0)] * 4)
    assert (*score, *regret) == pytest.approx((4, 2, 1, 1))
