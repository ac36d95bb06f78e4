"""Widgets for one model: a change of pace, and the team's own debugging process."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from reliability_core.messages import Message, say
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.rounding import rounded
from shipwhen.analysis.workspace import Workspace
from shipwhen.project.assumptions import Step
from shipwhen.ui import costs, show
from shipwhen.ui.inputs import assuming, bound
from shipwhen.wording.clock import Clock


def _starter() -> tuple[Step, ...]:
    notice, analyse, fix = (
        Message("stage-notice", "Notice").worded(),
        Message("stage-analyse", "Analyse").worded(),
        Message("stage-fix", "Fix").worded(),
    )
    return (
        Step(stage=notice, then=analyse, chance=0.6),
        Step(stage=notice, then=fix, chance=0.4),
        Step(stage=analyse, speed=0.5, then=fix),
        Step(stage=fix, speed=2),
    )


def change_point(analysis: Analysis) -> None:
    given = analysis.assumptions.change_point
    middle = analysis.history.end / 2
    # A date stays where it is when the calendar changes.
    start = Clock(analysis.history).date(middle) or rounded(middle, 3)
    chosen = "none" if given is None else "search" if given == "search" else "given"
    setter = assuming("change_point", {"none": None, "search": "search", "given": start}.get)
    changes = {
        "none": Message("pace-changed", "No").worded(),
        "search": say("Find out when"),
        "given": say("Yes, on …"),
    }
    st.radio(
        say("Did testing change pace?"),
        list(changes),
        format_func=changes.__getitem__,
        horizontal=True,
        help=say("More testers, or a new kind of test, bend the curve: a change point."),
        **bound("change", chosen, setter),
    )
    if chosen == "given":
        costs.when(
            analysis, "change_point", say("The change"), say("The last moment at the old pace.")
        )


def process(workspace: Workspace) -> None:
    own = workspace.project.assumptions.process
    steps = own or _starter()
    show.caption(
        say(
            "Every bug starts in the first stage. Give a row for each way on from a stage, with "
            "its chance; a bug that goes nowhere is done. Speeds are relative: 2 is twice as "
            "quick."
        )
    )
    with st.form("process", border=False):
        table = st.data_editor(
            pd.DataFrame([dict(step) for step in steps]),
            num_rows="dynamic",
            hide_index=True,
            column_config={
                "stage": st.column_config.TextColumn(say("Stage")),
                "speed": st.column_config.NumberColumn(say("Speed"), default=1.0, min_value=0.0),
                "then": st.column_config.TextColumn(say("Goes on to")),
                "chance": st.column_config.NumberColumn(say("Chance"), default=1.0, min_value=0.0),
            },
            key=f"process-{hash(own)}",
        )
        submitted = st.form_submit_button(say("Fit this process"))
    if submitted:
        rows = table.fillna({"stage": "", "speed": 1.0, "then": "", "chance": 1.0})
        edited = [
            Step(
                stage=stage.strip() or say("(unnamed)"),
                speed=speed,
                then=then.strip(),
                chance=chance,
            )
            for stage, speed, then, chance in rows.itertuples(index=False)
            if stage.strip() or then.strip()
        ]
        workspace.assume(process=edited)
        st.session_state["show-own-process"] = bool(edited)
        st.rerun()
