"""The ways in for the test plan and the counts of tests."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from reliability_core import InputError
from reliability_core.messages import say, sentences
from shipwhen.analysis.testing import testing
from shipwhen.analysis.workspace import Workspace
from shipwhen.ui import files, inputs, show

# These headers leave the reader nothing to guess. The user sees other labels.
_DAY, _RUN, _PLANNED = "Period ending", "Tests run per period", "Tests planned per period"
_BUGS = "Bugs planned per period"


def planned_total(workspace: Workspace) -> None:
    found = testing(workspace.analysis)
    from_data = found is not None and found.planned is not None and found.basis != "given"
    st.number_input(
        say("Tests planned, in total"),
        min_value=1,
        max_value=10**12,
        value=None,
        step=1,
        width=260,
        placeholder=say("{n}, from the data", n=found.planned) if found and from_data else None,
        **inputs.bound(
            "tests-planned",
            workspace.project.assumptions.tests_planned,
            inputs.assuming("tests_planned", int),
        ),
    )


def counts(workspace: Workspace) -> None:
    if brought := workspace.project.tests:
        notes = [note.worded() for note in brought.notes]
        show.caption(
            sentences(say("The test counts are from {file}.", file=brought.source), *notes)
        )
        st.button(say("Remove these counts"), on_click=lambda: workspace.update(tests=None))
    upload, typed = st.tabs([say("Upload test counts"), say("Type them")], key="tests-way-in")
    with upload:
        label = say(
            "A row for each date, with the tests run or left, and any plan of tests or bugs"
        )
        files.second_file(label, "tests", workspace.read_tests)
    with typed:
        _type(workspace)


def _type(workspace: Workspace) -> None:
    state = st.session_state
    # An editor forgets its edits when its page is left, so it then starts from the last draft.
    if "tests-edits" not in state:
        blank = pd.DataFrame({_DAY: pd.Series([pd.NaT] * 5, dtype="datetime64[s]")})
        blank[[_RUN, _PLANNED, _BUGS]] = float("nan")
        state["tests-start"] = state.get("tests-draft", blank)
    labels = {_RUN: say("Tests run"), _PLANNED: say("Tests planned"), _BUGS: say("Bugs planned")}
    table = state["tests-draft"] = st.data_editor(
        state["tests-start"],
        num_rows="dynamic",
        hide_index=True,
        column_config={
            _DAY: st.column_config.DateColumn(say("Date"), format="YYYY-MM-DD"),
            **{
                header: st.column_config.NumberColumn(label, min_value=0, step=1)
                for header, label in labels.items()
            },
        },
        placeholder="",
        key="tests-edits",
    )
    show.caption(say("Each row counts the days up to its date. The plans are optional."))
    if st.button(say("Read this table")):
        if table[_RUN].isna().all():
            show.error(say("The table has no counts. Type the tests run in each period."))
            return
        text = (
            table.dropna(how="all")
            .dropna(axis="columns", how="all")
            .to_csv(index=False, float_format="%.15g")
        )
        _take(workspace, say("the typed table"), text.encode())


def _take(workspace: Workspace, name: str, content: bytes) -> None:
    try:
        workspace.read_tests(name, content)
    except InputError as error:
        show.error(error)
    else:
        st.rerun()
