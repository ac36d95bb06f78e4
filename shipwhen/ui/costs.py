"""The widgets for costs and plans, shared by every page that uses them."""

from __future__ import annotations

from datetime import date

import streamlit as st

from shipwhen.analysis.analysis import Analysis
from shipwhen.ui.inputs import assuming, bound, ladder
from shipwhen.ui.show import plain
from shipwhen.wording.assumptions import cost_labels
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import money, rounded

_HELP = {
    "testing_cost": "The testers, their equipment, and what it costs you to be that much later.",
    "fix_cost": "The work to find the cause, fix it and test it again, for an average bug.",
    "field_cost": "The fix, plus support, the patch release and the harm done, for an average bug.",
}


def _amounts(analysis: Analysis) -> dict[str, float]:
    costs = analysis.costs
    return dict(zip(_HELP, (costs.testing, costs.fix_in_test, costs.fix_in_field), strict=True))


def sliders(analysis: Analysis) -> None:
    labels, currency = cost_labels(Clock(analysis.history)), analysis.assumptions.currency
    for name, amount in _amounts(analysis).items():
        usual = analysis.placeholder_costs[name]
        mark = " :orange-badge[placeholder]" if name in analysis.placeholders else ""
        label = plain(labels[name]) + mark
        ladder(
            name,
            label,
            amount,
            usual / 50,
            usual * 50,
            lambda v: money(v, currency),
            help=_HELP[name],
        )
    with st.popover("Type exact costs", width="stretch"):
        for name, amount in _amounts(analysis).items():
            st.number_input(
                plain(labels[name]),
                min_value=0.0,
                format="%g",
                placeholder=f"{rounded(amount, 3):g} (placeholder)",
                **bound(f"exact-{name}", getattr(analysis.assumptions, name), assuming(name)),
                value=None,
            )
        st.text_input("Currency", max_chars=6, **bound("currency", currency, assuming("currency")))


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


def plans(analysis: Analysis) -> None:
    clock, target = Clock(analysis.history), analysis.assumptions.target_rate
    when(analysis, "planned", "Planned release", "Compares your plan with the advice.")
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
