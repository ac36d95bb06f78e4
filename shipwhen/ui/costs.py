"""The widgets for costs and plans, shared by every page that uses them."""

from __future__ import annotations

import math
from datetime import date
from functools import partial

import streamlit as st

from reliability_core.messages import say
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.rounding import rounded
from shipwhen.ui.inputs import assuming, bound, ladder
from shipwhen.ui.show import plain
from shipwhen.wording import what_if
from shipwhen.wording.assumptions import cost_labels
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import number

_HELP = {
    "testing_cost": "The testers, their equipment, and what it costs you to be that much later.",
    "fix_cost": "The work to find the cause, fix it and test it again, for an average bug.",
    "field_cost": "The fix, plus support, the patch release and the harm done, for an average bug.",
}


def amounts(analysis: Analysis) -> dict[str, float]:
    costs = analysis.costs
    return dict(zip(_HELP, (costs.testing, costs.fix_in_test, costs.fix_in_field), strict=True))


def marked(label: str, placeholder: bool) -> str:
    return plain(label) + " :orange-badge[placeholder]" * placeholder


def sliders(analysis: Analysis) -> None:
    labels = cost_labels(Clock(analysis.history))
    for name, amount in amounts(analysis).items():
        label = marked(labels[name], name in analysis.placeholders)
        usual = analysis.placeholder_costs[name]
        describe = partial(what_if.amount, analysis)
        ladder(name, label, amount, usual / 50, usual * 50, describe, help=_HELP[name])
    with st.popover("Type exact costs", width="stretch"):
        _exact(analysis)


def _exact(analysis: Analysis) -> None:
    given, clock = analysis.assumptions, Clock(analysis.history)
    for name, amount in amounts(analysis).items():
        st.number_input(
            plain(cost_labels(clock)[name]),
            min_value=0.0,
            value=None,
            format="%.10g",
            placeholder=f"{number(amount, 3)} (placeholder)",
            **bound(f"exact-{name}", getattr(given, name), assuming(name)),
        )
    # Delay costs delay·T², which a manager knows only as its slope now.
    slope = 2 * analysis.now or 1.0
    st.number_input(
        plain(f"Being one {clock.unit} later, as of now")
        if analysis.now
        else "Delay, for time squared",
        min_value=0.0,
        format="%.10g",
        help="Lost sales or penalties that grow the later you are. Put a steady cost under "
        "testing.",
        **bound(
            "delay",
            rounded(given.delay_cost * slope, 12),
            assuming("delay_cost", lambda v: v / slope),
        ),
    )
    fixed = bound("fixed", given.fixed_cost, assuming("fixed_cost"))
    st.number_input("Fixed costs", 0.0, format="%.10g", help="They never move the date.", **fixed)
    st.text_input(
        "Currency", max_chars=6, **bound("currency", given.currency, assuming("currency"))
    )


def stop_rate(analysis: Analysis) -> None:
    """The rule that the costs amount to, set directly."""
    clock = Clock(analysis.history)
    usual = max(analysis.history.total, 1) / analysis.history.end
    rate = analysis.costs.break_even_rate()
    if not 0 < rate < math.inf:
        rate = usual / 4
    ladder(
        "stop_rate",
        marked(say("Test until bugs slow to"), analysis.rests_on_placeholders),
        rate,
        usual / 100,
        usual * 2,
        lambda shown: clock.rate(shown / clock.rate_scale),
        scale=clock.rate_scale,
        help=say("Below this rate, more testing costs more than the bugs that it would find."),
    )


def planned(analysis: Analysis) -> None:
    when(analysis, "planned", say("Planned release"), say("Compares your plan with the advice."))


def target(analysis: Analysis) -> None:
    clock = Clock(analysis.history)
    usual = max(analysis.history.total, 1) / analysis.history.end
    ladder(
        "target_rate",
        "Ship only at or under this rate of bugs",
        analysis.assumptions.target_rate or 0.0,
        usual / 100,
        usual * 2,
        lambda shown: f"{number(shown, 3)} {clock.per}" if shown else "No target",
        scale=clock.rate_scale,
        zero=True,
        zero_is_none=True,
    )


def when(analysis: Analysis, name: str, label: str, help: str) -> None:
    """A date or, where the data has none, a time. It may be left empty."""
    clock, given = Clock(analysis.history), getattr(analysis.assumptions, name)
    if clock.dated:
        shown = given if isinstance(given, date) else clock.date(analysis.time_of(given))
        binding = bound(f"date-{name}", shown, assuming(name))
        st.date_input(label, None, date.min, date.max, format="YYYY-MM-DD", help=help, **binding)
    else:
        binding = bound(f"time-{name}", analysis.time_of(given), assuming(name))
        label = f"{label} ({plain(clock.unit)})"
        st.number_input(label, 0.0, value=None, format="%g", step=1.0, help=help, **binding)


def plans(analysis: Analysis, with_date: bool = True) -> None:
    label = say("Planned date and target") if with_date else say("Target and end of support")
    with st.popover(label, width="stretch"):
        if with_date:
            planned(analysis)
        _limits(analysis)


def _limits(analysis: Analysis) -> None:
    clock, target = Clock(analysis.history), analysis.assumptions.target_rate
    st.number_input(
        f"Target: at most this many bugs {plain(clock.per)}",
        min_value=0.0,
        value=None,
        step=1.0,
        format="%g",
        help="The release waits until the rate is expected to stay at or under this.",
        **bound(
            "target",
            target and rounded(target * clock.rate_scale, 12),
            assuming("target_rate", lambda shown: shown / clock.rate_scale or None),
        ),
    )
    when(
        analysis,
        "support_end",
        "End of support",
        "Bugs that customers find are counted until then. Left empty, they are counted as far "
        "as the forecast has been tested: one and a half times the length of the data.",
    )
