"""Widgets for which release it is, and when the others shipped."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from reliability_core.messages import say
from reliability_core.tags import fold
from shipwhen.analysis import releases
from shipwhen.analysis.workspace import Workspace
from shipwhen.ui import data_choices, files, show
from shipwhen.wording import releases as words

_MOST_BUTTONS = 8


def ask_which(workspace: Workspace) -> None:
    """In place of an answer, which a whole tracker cannot give."""
    analysis = workspace.analysis
    versions = releases.versions(analysis)
    show.answer(words.question(analysis), say("They are listed newest first."))
    labels = {name: words.version(name, bugs) for name, bugs in versions.items()}
    with st.container(horizontal=True):
        newest = list(versions)[:_MOST_BUTTONS]
        picked = [v for v in newest if st.button(show.plain(labels[v]), key=f"version-{v}")]
    if len(versions) > len(newest):
        label = say("Or any other")
        other = st.selectbox(
            label, list(labels), None, labels.__getitem__, placeholder=say("Choose"), width=360
        )
        picked += [other] if other else []
    if picked and (header := releases.column(analysis)):
        where = {**(workspace.project.choices.where or {}), header: (picked[0],)}
        data_choices.read(workspace, workspace.current.reading_with(where=where))
    st.button(
        say("They are all one release"),
        type="tertiary",
        on_click=lambda: workspace.assume(all_versions=True),
    )


def offer_other_criteria(workspace: Workspace) -> None:
    if changes := releases.other_criteria(workspace.analysis):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button(
                say("Judge by the other criteria"),
                type="primary",
                on_click=lambda: workspace.assume(**changes),
            )
            st.caption(show.plain(words.offer(workspace.analysis)))


def dates(workspace: Workspace) -> None:
    analysis = workspace.analysis
    versions, known = releases.versions(analysis), releases.known_days(analysis)
    guesses = releases.guesses(analysis)
    if guesses:
        show.text(
            say(
                "The guesses come from the bugs, and can be months off. Correct them, clear those "
                "of versions that never shipped, and then confirm. Until then they do not count."
            )
        )
    days = pd.Series([(known | guesses).get(name) for name in versions], dtype="datetime64[s]")
    status = dict.fromkeys(known, say("confirmed")) | dict.fromkeys(guesses, say("a guess"))
    table = pd.DataFrame(
        {
            "version": list(versions),
            "bugs": list(versions.values()),
            "day": days,
            "status": [status.get(name, "") for name in versions],
        }
    )
    with st.form("release-dates", border=False, width=640):
        submitted = st.form_submit_button(say("Confirm these dates"), type="primary")
        edited = st.data_editor(
            table,
            hide_index=True,
            disabled=["version", "bugs", "status"],
            column_config={
                "version": say("Version"),
                "bugs": say("Bugs"),
                "day": st.column_config.DateColumn(say("Released"), format="YYYY-MM-DD"),
                "status": say("This date is"),
            },
            placeholder="",
            key=f"release-dates-{hash((*versions, *known.items()))}",
        )
    if submitted:
        typed = zip(versions, edited["day"], strict=True)
        given = {name: pd.Timestamp(day).date() for name, day in typed if pd.notna(day)}
        listed = {*map(fold, versions)}
        rest = {v: d for v, d in analysis.assumptions.released.items() if fold(v) not in listed}
        workspace.assume(released=rest | given)
        st.rerun()
    label = say("Or bring a file with a column of versions and one of dates")
    files.second_file(label, "releases", workspace.read_releases)
