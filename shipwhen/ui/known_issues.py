"""The widgets for what is done about the open bugs: accepting them, and fixing faster."""

from __future__ import annotations

import streamlit as st

from reliability_core.messages import say
from shipwhen.analysis import open_bugs
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.fixing import PACES
from shipwhen.ui import show
from shipwhen.ui.inputs import assuming, bound
from shipwhen.wording import backlog as words


def accept(analysis: Analysis) -> None:
    """Nothing is drawn where no serious bug is open."""
    bugs = {bug.id: bug for bug in open_bugs.serious_bugs(analysis)}
    if not bugs:
        return
    # One that is closed now, or belongs to another release, stays accepted.
    listed = {name.casefold() for name in bugs}
    others = [name for name in analysis.assumptions.accepted if name.casefold() not in listed]
    st.multiselect(
        say("Accept as known issues"),
        list(bugs),
        format_func=lambda name: words.bug_name(bugs[name]),
        placeholder=say("Choose bugs to ship with"),
        help=say("An accepted bug no longer holds the release back. The report lists it."),
        **bound(
            "accepted",
            [name for name, bug in bugs.items() if bug.accepted],
            assuming("accepted", lambda chosen: (*others, *chosen)),
        ),
    )


def pace(analysis: Analysis) -> None:
    """Nothing is drawn where the open bugs cannot be forecast."""
    if open_bugs.clearing(analysis, open_bugs.tells_serious(analysis)) is None:
        return
    chosen = analysis.assumptions.fix_pace
    st.select_slider(
        say("Pace of fixing from now on"),
        sorted({*PACES, chosen}),
        format_func=words.pace_label,
        help=say("At 2×, an open bug is twice as likely to be closed on any day."),
        **bound("slider-fix_pace", chosen, assuming("fix_pace")),
    )
    show.caption(words.pace_meaning(analysis))
