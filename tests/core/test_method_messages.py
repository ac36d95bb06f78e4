"""Fits, forecasts and policies say what they have to say as messages, which survive a copy."""

import copy
import math
import pickle

import pytest

import reliability_core as rc
from reliability_core.messages import Message
from reliability_core.models.catalogue import BY_NAME

CURVE = rc.curve("exponential", total=100, rate=0.01)
HALVING = rc.FaultHistory.from_counts([80, 40, 20, 10, 5])


@pytest.mark.parametrize(
    ("make", "code", "cause", "advice"),
    [
        (
            lambda: rc.curve("exponential"),
            "wrong-model-parameters",
            "The model “exponential” takes total, rate, but was given nothing.",
            "Give exactly those.",
        ),
        (
            lambda: rc.debugging_process([rc.Stage("{a}", then={"b": 1})]),
            "unknown-stage",
            "“{a}” leads to “b”, which is no stage.",
            "Choose from: {a}.",
        ),
        (
            lambda: rc.fit(HALVING, "exponential").band(1, "wide"),
            "unknown-band",
            "There is no band “wide”.",
            "Choose “confidence” or “poisson”.",
        ),
        (
            lambda: rc.Costs(delay=math.nan),
            "out-of-range",
            "The cost “delay” is nan.",
            "It must be a number, 0 or more.",
        ),
        (
            lambda: rc.best_tradeoff(CURVE, rc.Costs(), budget=500),
            "over-budget",
            "No plan fits the budget of 500: the cheapest costs 1055.39.",
            "Raise the budget to 1055.39 or more.",
        ),
    ],
)
def test_a_refusal_has_a_code_a_cause_and_advice(make, code, cause, advice):
    with pytest.raises(rc.InputError) as caught:
        make()
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.message.code, error.message.parts()) == (code, [cause, advice])
        assert str(error) == f"{cause} {advice}"


def test_a_copy_of_over_budget_keeps_what_is_needed():
    assert copy.deepcopy(rc.OverBudget(500, 612.5)).needed == 612.5


@pytest.mark.parametrize(
    ("history", "model", "code"),
    [
        (HALVING, "exponential", "fit-clear"),
        (rc.FaultHistory.from_counts([1, 2, 4, 8]), "exponential", "fit-unbounded"),
        (rc.FaultHistory.from_counts([3, 1]), "exponential", "fit-few-periods"),
        (rc.FaultHistory.from_times([1, 3]), "exponential", "fit-few-times"),
    ],
)
def test_a_fits_detail_has_a_code(history, model, code):
    assert copy.deepcopy(rc.fit(history, model)).detail.code == code


def test_each_model_has_a_summary_of_its_own():
    summaries = [model.summary for model in BY_NAME.values()]
    assert all(isinstance(summary, Message) for summary in summaries)
    assert len({summary.code for summary in summaries}) == len(rc.MODELS)
