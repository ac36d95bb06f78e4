"""People see a model's usual name, and programs its id."""

import pytest

import reliability_core as rc
from shipwhen.wording import models, what_if

LIMITS = ("steady-rate", "rising-rate", "exponential-growth")


def test_every_model_has_a_name_of_its_own():
    ids = (*rc.MODELS, *LIMITS, "own-process")
    assert [models.usual_name(model).code for model in ids] == [f"model-name-{m}" for m in ids]
    assert len(set(models.labels(ids).values())) == len(ids)


@pytest.mark.parametrize(
    ("model", "phrase"),
    [
        ("exponential", "the Goel–Okumoto curve"),
        ("delayed-s", "the delayed S-shaped curve"),
        ("log-poisson", "the Musa–Okumoto curve"),
    ],
)
def test_a_curve_goes_by_its_usual_name(model, phrase):
    assert what_if.curve_name(model) == phrase


def test_the_model_that_a_fit_became_is_named_for_people_and_keeps_its_id_for_programs():
    fit = rc.fit(rc.FaultHistory.from_counts([64, 32, 16, 8, 4, 2, 1]), "pareto")
    assert fit.detail.arguments == {"model": "exponential"}
    assert models.about(fit).endswith("in the limit where it becomes “Goel–Okumoto”.")
