"""Every page, in every state that data and assumptions can put it in."""

import re
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from samples import MUSA, rescaled

import reliability_core as rc
from shipwhen.analysis import evidence
from shipwhen.analysis.papers import PAPERS
from shipwhen.project.assumptions import Assumptions
from shipwhen.project.examples import TRACKER
from shipwhen.project.project import Project
from shipwhen.ui.shell import PAGES

History = rc.FaultHistory
DATED = rc.read_history(TRACKER.read_bytes())
WHAT_IF = ("cost_curve", "warranty", "trade_off", "fix_backlog")
HISTORIES = {
    "no data": None,
    "no bugs": History.from_counts([0] * 8),
    "too little data": History.from_counts([4, 2, 1]),
    "too little dated data": DATED.until(6),
    "no growth": History.from_counts(np.arange(5, 35)),
    "no fix dates": MUSA,
    "fix dates": DATED,
    "long finished": History.from_counts([60, 25, 9, 3, 1, 1] + [0] * 200),
    "all at once": History.from_counts([0, 0, 30, 0, 0, 0]),
    "seconds": History.from_times(np.geomspace(1e3, 5e7, 60), 6e7),
    "microseconds": rescaled(MUSA, 1e-6),
}
ASSUMPTIONS = {
    "free testing": {"testing_cost": 0},
    "free everything": {"testing_cost": 0, "fix_cost": 0, "field_cost": 0},
    "cheap field fixes": {"field_cost": 1},
    "hopeless target": {"target_rate": 1e-9, "cautious": True},
    "target and plan": {"target_rate": 0.5, "planned": date(2027, 1, 15), "strengthen": True},
    "dates in the past": {"planned": date(2020, 1, 1), "support_end": date(2020, 1, 1)},
    "distant dates": {"planned": date(2200, 1, 1), "support_end": date(9999, 1, 1)},
    "tiny budget": {"budget": 1, "warranty_length": 0},
    "one model": {"curve": "weibull", "change_point": 50, "delay_cost": 10},
    "typed": {"curve": "typed", "strengthen": True, "speedup": 1, "reliability_weight": 1},
    "endless typed": {"curve": "typed", "typed_model": "power-law"},
    "flat levels": {"reliability_levels": (0.7, 0.7), "change_point": 1e6},
}


def texts(app):
    elements = [*app.subheader, *app.markdown, *app.caption, *app.warning, *app.error]
    shown = [element.value for element in elements] + [each.proto.body for each in app.get("html")]
    return " ".join(text for text in shown if "<style" not in text).replace("\\", "")


def answer(app):
    return app.subheader[0].value.replace("\\", "")


def check(app):
    assert not app.exception
    assert answer(app)
    assert not re.search(r"\b(nan|inf|None|NaT)\b(?! is)", texts(app))


@pytest.mark.parametrize("state", HISTORIES)
@pytest.mark.parametrize("page", PAGES)
def test_a_page_answers_whatever_the_data(open_page, page, state):
    check(open_page(page, Project(HISTORIES[state], "bugs.csv")))


@pytest.mark.parametrize("case", ASSUMPTIONS)
@pytest.mark.parametrize("page", ["verdict", "control_chart", *WHAT_IF])
def test_a_page_answers_whatever_the_assumptions(open_page, page, case):
    check(open_page(page, Project(DATED, assumptions=Assumptions(**ASSUMPTIONS[case]))))


@pytest.mark.parametrize("page", WHAT_IF)
def test_a_typed_curve_needs_no_data(open_page, page):
    app = open_page(page, Project(assumptions=Assumptions(curve="typed")))
    check(app)
    assert app.get("plotly_chart")


@pytest.mark.parametrize(
    ("page", "paper"), [(page, paper) for page, papers in PAPERS.items() for paper in papers]
)
def test_a_papers_example_loads_with_one_click_and_spares_the_users_work(open_page, page, paper):
    mine = Project(MUSA, assumptions=Assumptions(field_cost=777))
    app = open_page(page, mine)
    before = answer(app)
    next(button for button in app.button if button.label == paper.title).click().run()
    check(app)
    for _, reference, value in paper.rows:
        assert value == pytest.approx(
            float(reference), abs=1.5 / 10 ** len(reference.split(".")[1])
        )
        assert reference in texts(app)
    next(button for button in app.button if button.label == "Back to my data").click().run()
    assert (answer(app), app.session_state["workspace"].project) == (before, mine)


@pytest.mark.parametrize("page", ["verdict", "control_chart", *WHAT_IF])
def test_a_slider_never_refits(open_page, page, monkeypatch):
    app = open_page(page, Project(DATED))
    before = texts(app)
    for name in ("fit", "fit_all", "forecast", "control_chart", "estimate_fix_times"):
        monkeypatch.setattr(evidence.rc, name, lambda *_: pytest.fail("refitted"))
    app.select_slider(key="slider-field_cost").set_value(2500.0).run()
    check(app)
    assert app.session_state["workspace"].project.assumptions.field_cost == 2500
    assert texts(app) != before


def test_a_heavy_tail_of_fixing_times_names_no_date_centuries_away(open_page):
    fixes = DATED.fixes
    never = np.where(np.arange(fixes.closed.size) % 3, fixes.closed, np.inf)
    history = replace(DATED, fixes=replace(fixes, closed=never))
    assert "a very long time" in texts(open_page("fix_backlog", Project(history)))


def test_a_verdict_to_ship_mentions_the_bugs_still_open(open_page):
    app = open_page("verdict", Project(DATED, assumptions=Assumptions(testing_cost=1e6)))
    assert answer(app).startswith("Ship now")
    assert f"{np.isinf(DATED.fixes.closed).sum()} known bugs still open" in texts(app)


def test_a_budget_that_is_too_small_is_told_what_would_do(open_page):
    paper = PAPERS["trade_off"][0].assumptions
    app = open_page("trade_off", Project(assumptions=paper.changed(budget=200)))
    assert "The least that would do is 286." in texts(app)


def test_the_users_own_process_is_fitted_on_the_page(open_page):
    app = open_page("model_fit", Project(MUSA))
    next(button for button in app.button if button.label == "Fit this process").click().run()
    check(app)
    assert "The parameters of own-process" in texts(app)
