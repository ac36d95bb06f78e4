"""The ways in for data, and the questions that a file can raise."""

from __future__ import annotations

from functools import partial

import pandas as pd
import streamlit as st

from reliability_core import ChoiceNeeded
from reliability_core.messages import Message, say
from reliability_core.reading import ImportChoices
from shipwhen.analysis.workspace import Upload, Workspace
from shipwhen.project import saving
from shipwhen.project.examples import EXAMPLES, TEMPLATES
from shipwhen.ui import cures, data_choices, files, show, tracker

_PERIOD, _FOUND, _FIXED = "Period", "Bugs found", "Bugs fixed"
_TYPED = {_PERIOD: "period", _FOUND: "count", _FIXED: "fixed_count"}
_MOST_BUTTONS = 4


def choose(workspace: Workspace) -> None:
    ways = [say("Upload"), say("Tracker"), say("Paste"), say("Type"), say("Examples")]
    file, connect, paste, typed, examples = st.tabs(ways, key="way-in")
    with connect:
        tracker.form(workspace, "connect")
    with file:
        upload(workspace)
    with paste:
        _paste(workspace)
    with typed:
        _type(workspace)
    with examples, st.container(horizontal=True):
        for each in EXAMPLES:
            if st.button(each.title.worded(), help=each.description.worded()):
                workspace.show_example(each)
                # The sidebar was drawn before this, and holds the old data.
                st.rerun()


def upload(workspace: Workspace) -> None:
    file = st.file_uploader(say("Your tracker’s export as it came, a workbook, or a saved project"))
    project, newer = workspace.project, False
    if project.history is not None and not workspace.is_example:
        newer = st.checkbox(
            say("The next file is a newer export of this same release"),
            value=workspace.current.content is None,
            help=say(
                "It is then filtered and read as this one was, and the verdict says how the "
                "date has moved."
            ),
        )
    if file is not None and file.file_id != st.session_state.get("file-read"):
        st.session_state["file-read"] = file.file_id
        _take(workspace, file.name, file.getvalue(), newer)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(say("No tracker? Start from a template:"), width="content")
        for each in TEMPLATES:
            st.download_button(
                each.title.worded(),
                each.read_bytes(),
                each.file,
                "text/csv",
                help=each.description.worded(),
                type="tertiary",
                icon=":material/download:",
                on_click="ignore",
            )


def _take(workspace: Workspace, name: str, content: bytes, newer: bool) -> None:
    if saving.is_project(content):
        files.take_project(workspace, name, content)
    else:
        fresh = Upload(name, content, ImportChoices())
        data_choices.read(workspace, workspace.renewed(name, content) if newer else fresh)


def _paste(workspace: Workspace) -> None:
    label = say("Cells copied from a spreadsheet, with their headers if they have any")
    text = st.text_area(label, height=160, key="pasted", persist_state="session")
    if st.button(say("Read these cells")):
        data_choices.read(workspace, Upload(say("Pasted cells"), text.encode(), ImportChoices()))


def _type(workspace: Workspace) -> None:
    state = st.session_state
    # An editor forgets its edits when its page is left, so it then starts from the last draft.
    if "typed-edits" not in state:
        blank = pd.DataFrame({_PERIOD: [say("Week {week}", week=week) for week in range(1, 7)]})
        blank[[_FOUND, _FIXED]] = float("nan")
        state["typed-start"] = state.get("typed-draft", blank)
    count = partial(st.column_config.NumberColumn, min_value=0, step=1)
    table = state["typed-draft"] = st.data_editor(
        state["typed-start"],
        num_rows="dynamic",
        hide_index=True,
        column_config={
            _PERIOD: say("Period"),
            _FOUND: count(say("Bugs found")),
            _FIXED: count(say("Bugs fixed")),
        },
        placeholder="",
        key="typed-edits",
    )
    st.caption(say("A period may be a number, a date or a label. The fixed counts are optional."))
    if st.button(say("Read this table")):
        filled = table[_FOUND].last_valid_index()
        if filled is None:
            show.error(say("The table has no counts. Type the bugs found in each period."))
            return
        used = table.loc[:filled].dropna(axis="columns", how="all")
        choices = ImportChoices(columns={_TYPED[header]: header for header in used.columns})
        content = used.to_csv(index=False, float_format="%.15g").encode()
        name = say("Typed counts")
        # A corrected table is still the same project.
        same = workspace.project.source == name
        earlier = workspace.renewed(name, content).earlier if same else None
        data_choices.read(workspace, Upload(name, content, choices, earlier))


def settle(workspace: Workspace) -> None:
    """Say why the last file was not read, or ask what would let it be."""
    if workspace.failed is None:
        return
    upload, error = workspace.failed
    with st.container(border=True):
        if isinstance(error, ChoiceNeeded):
            st.warning(
                show.plain(f"{upload.name}: {error.message.worded()}"), icon=":material/help:"
            )
            _ask(workspace, upload, error)
        else:
            show.error(error)
            cure = error.message.cure
            offered = cure is not None and cures.control(workspace, upload, cure, "refused")
            data_choices.rescue(workspace, upload, opened=cure is not None and not offered)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(
                say("Until this is settled, the earlier data stays in use."), width="content"
            )
            if st.button(say("Never mind"), type="tertiary"):
                workspace.failed = None
                st.rerun()


def _ask(workspace: Workspace, upload: Upload, question: ChoiceNeeded) -> None:
    labels = {value: Message.of(label).worded() for value, label in question.choices}
    answer: object = None
    if question.option == "columns":
        header = st.selectbox(say("Column"), list(labels), index=None, placeholder=say("Choose"))
        kinds = {
            "created": say("The date on which each bug was found"),
            "count": say("Bugs in each period"),
        }
        role = st.radio(say("It holds"), list(kinds), format_func=kinds.__getitem__)
        if st.button(say("Read the file"), disabled=header is None):
            answer = (upload.choices.columns or {}) | {role: header}
    elif question.option == "types":
        chosen = st.multiselect(
            say("These are bugs"),
            list(labels),
            format_func=lambda v: labels[v],
            placeholder=say("Choose"),
        )
        with st.container(horizontal=True):
            if st.button(say("Count these"), disabled=not chosen):
                answer = tuple(value for values in chosen for value in values)
            if st.button(say("Count every row")):
                columns = (upload.choices.columns or {}) | {"type": "", "labels": ""}
                data_choices.read(workspace, upload.reading_with(columns=columns))
    elif len(labels) > _MOST_BUTTONS:
        answer = st.selectbox(
            say("Choose one"),
            list(labels),
            None,
            lambda v: labels[v],
            key=f"ask-{id(question)}",
            placeholder=say("Choose"),
        )
    else:
        with st.container(horizontal=True):
            clicked = [value for value, label in labels.items() if st.button(show.plain(label))]
        answer = clicked[0] if clicked else None
    if answer is not None:
        data_choices.read(workspace, upload.reading_with(**{question.option: answer}))
