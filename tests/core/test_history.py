import math

import numpy as np
import pytest

import reliability_core as rc

History = rc.FaultHistory


def test_counts_are_known_once_their_period_ends():
    history = History.from_counts([15, 29, 22], times=[2, 5, 6])
    assert (history.total, history.end) == (66, 6)
    assert history.found_by([0, 2, 4.9, 5, 100]).tolist() == [0, 15, 15, 44, 66]
    assert (history.until(5.5).total, history.until(5.5).end) == (44, 5)


def test_exact_times_keep_ties_and_quiet_time():
    history = History.from_times([146, 3, 33, 33], end=200)
    assert (history.total, history.end, history.found_by(33)) == (4, 200, 3)
    assert (history.until(100).total, history.until(100).end) == (3, 100)


def test_a_fault_at_time_zero_is_moved_and_noted():
    history = History.from_times([0, 4, 9])
    assert history.times.tolist() == [2, 4, 9]
    assert "time 0" in history.notes[0]


def test_rounding_does_not_lose_a_period():
    history = History.from_counts([1, 1, 1], times=np.cumsum([0.1, 0.1, 0.1]))
    assert history.found_by(0.3) == 3


def test_grouping_keeps_every_fault_and_the_span():
    grouped = History.from_counts(np.arange(103)).grouped(20)
    assert (grouped.total, grouped.end, grouped.times.size) == (103 * 102 // 2, 103, 20)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: History.from_counts([]), "no counts"),
        (lambda: History.from_counts([3, -1]), "Count 2 is -1"),
        (lambda: History.from_counts([3, 1.5]), "whole numbers"),
        (lambda: History.from_counts([3, math.nan]), "Count 2 is missing"),
        (lambda: History.from_counts(["a"]), "not a list of numbers"),
        (lambda: History.from_counts([1, 2], [1]), "2 counts but 1 times"),
        (lambda: History.from_counts([1, 2], [2, 2]), "Time 2 is 2"),
        (lambda: History.from_times([5, 9], end=7), "before the fault at 9"),
        (lambda: History.from_times([]), "No time has passed"),
        (lambda: History.from_counts([1, 2]).until(0.5), "No period has ended"),
    ],
)
def test_bad_input_names_its_cause(make, cause):
    with pytest.raises(rc.InputError, match=cause):
        make()
