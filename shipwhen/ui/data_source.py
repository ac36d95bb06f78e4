"""The ways in for data, and the questions that a file can raise."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from reliability_core import ChoiceNeeded
from reliability_core.messages import Message, say
from reliability_core.reading import ImportChoices
from shipwhen.analysis.workspace import Upload, Workspace
from shipwhen.project import saving
from shipwhen.project.examples import EXAMPLES, TEMPLATES
from shipwhen.ui import cures, data_choices, files, show, tracker

_TYPED = {"Period": "period", "Bugs found": "count", "Bugs fixed": "fixed_count"}
_MOST_BUTTONS = 4
_KINDS_OF_COLUMN = {
    "created": "The date on which each bug was found",
    "count": "Bugs in each period",
}


def choose(workspace: Workspace) -> None:
    ways = [say("Upload"), say("Tracker"), say("Paste"), say("Type"), say("Examples")]
    upload, connect, paste, typed, examples = st.tabs(ways, key="way-in")
    with connect:
        tracker.form(workspace, "connect")
    with upload:
        _upload(workspace)
    with paste:
        _paste(workspace)
    with typed:
        _type(workspace)
    with examples, st.container(horizontal=True):
        for each in EXAMPLES:
            if st.button(each.title, help=each.description):
                workspace.show_example(each)
                # The sidebar was drawn before this, and holds the old data.
                st.rerun()


def _upload(workspace: Workspace) -> None:
    file = st.file_uploader("Your tracker’s export as it came, a workbook, or a saved project")
    project, newer = workspace.project, False
    if project.history is not None and not workspace.is_example:
        newer = st.checkbox(
            "The next file is a newer export of this same release",
            value=workspace.current.content is None,
            help="It is then filtered and read as this one was, and the verdict says how the "
            "date has moved.",
        )
    if file is not None and file.file_id != st.session_state.get("file-read"):
        st.session_state["file-read"] = file.file_id
        _take(workspace, file.name, file.getvalue(), newer)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("No tracker? Start from a template:", width="content")
        for each in TEMPLATES:
            st.download_button(
                each.title,
                each.read_bytes(),
                each.file,
                "text/csv",
                help=each.description,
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
    label = "Cells copied from a spreadsheet, with their headers if they have any"
    text = st.text_area(label, height=160, key="pasted", persist_state="session")
    if st.button("Read these cells"):
        data_choices.read(workspace, Upload("Pasted cells", text.encode(), ImportChoices()))


def _type(workspace: Workspace) -> None:
    state = st.session_state
    # An editor forgets its edits when its page is left, so it then starts from the last draft.
    if "typed-edits" not in state:
        blank = pd.DataFrame({"Period": [f"Week {week}" for week in range(1, 7)]})
        blank[["Bugs found", "Bugs fixed"]] = float("nan")
        state["typed-start"] = state.get("typed-draft", blank)
    count = st.column_config.NumberColumn(min_value=0, step=1)
    table = state["typed-draft"] = st.data_editor(
        state["typed-start"],
        num_rows="dynamic",
        hide_index=True,
        column_config={"Bugs found": count, "Bugs fixed": count},
        placeholder="",
        key="typed-edits",
    )
    st.caption("A period may be a number, a date or a label. The fixed counts are optional.")
    if st.button("Read this table"):
        filled = table["Bugs found"].last_valid_index()
        if filled is None:
            show.error("The table has no counts. Type the bugs found in each period.")
            return
        used = table.loc[:filled].dropna(axis="columns", how="all")
        choices = ImportChoices(columns={_TYPED[header]: header for header in used.columns})
        content = used.to_csv(index=False, float_format="%.15g").encode()
        data_choices.read(workspace, Upload("Typed counts", content, choices))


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
            st.caption("Until this is settled, the data below stays in use.", width="content")
            if st.button("Never mind", type="tertiary"):
                workspace.failed = None
                st.rerun()


def _ask(workspace: Workspace, upload: Upload, question: ChoiceNeeded) -> None:
    labels = {value: Message.of(label).worded() for value, label in question.choices}
    answer: object = None
    if question.option == "columns":
        header = st.selectbox("Column", list(labels), index=None)
        role = st.radio(
            "It holds", list(_KINDS_OF_COLUMN), format_func=lambda r: _KINDS_OF_COLUMN[r]
        )
        if st.button("Read the file", disabled=header is None):
            answer = (upload.choices.columns or {}) | {role: header}
    elif question.option == "types":
        chosen = st.multiselect("These are bugs", list(labels), format_func=lambda v: labels[v])
        with st.container(horizontal=True):
            if st.button("Count these", disabled=not chosen):
                answer = tuple(value for values in chosen for value in values)
            if st.button("Count every row"):
                columns = (upload.choices.columns or {}) | {"type": "", "labels": ""}
                data_choices.read(workspace, upload.reading_with(columns=columns))
    elif len(labels) > _MOST_BUTTONS:
        answer = st.selectbox(
            "Choose one", list(labels), None, lambda v: labels[v], key=f"ask-{id(question)}"
        )
    else:
        with st.container(horizontal=True):
            clicked = [value for value, label in labels.items() if st.button(show.plain(label))]
        answer = clicked[0] if clicked else None
    if answer is not None:
        data_choices.read(workspace, upload.reading_with(**{question.option: answer}))
