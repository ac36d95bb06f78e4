"""The ways in for data, and the questions that a file can raise."""

from __future__ import annotations

from dataclasses import replace

import streamlit as st

from reliability_core import ChoiceNeeded
from reliability_core.reading import ImportChoices
from shipwhen.project.examples import EXAMPLES
from shipwhen.ui import show
from shipwhen.ui.workspace import Upload, Workspace


def read(workspace: Workspace, upload: Upload) -> None:
    bar = st.empty()
    workspace.read(upload, lambda done, step: bar.progress(done, step))
    st.rerun()


def choose(workspace: Workspace) -> None:
    upload, example = st.tabs(["Upload", "Examples"])
    with upload:
        file = st.file_uploader("Your tracker’s export, as it came")
        if file is not None and file.file_id != st.session_state.get("file-read"):
            st.session_state["file-read"] = file.file_id
            read(workspace, Upload(file.name, file.getvalue(), ImportChoices()))
    with example:
        for each in EXAMPLES:
            if st.button(each.title, help=each.description):
                read(workspace, Upload(each.title, each.read_bytes(), ImportChoices()))


def settle(workspace: Workspace) -> None:
    """Say why the last file was not read, or ask what would let it be."""
    if workspace.failed is None:
        return
    upload, error = workspace.failed
    if not isinstance(error, ChoiceNeeded):
        show.error(f"{error} The data below is unchanged.")
        return
    st.warning(show.plain(f"{upload.name}: {error.question}"))
    for value, label in error.choices:
        if st.button(show.plain(label)):
            read(
                workspace, replace(upload, choices=replace(upload.choices, **{error.option: value}))
            )
