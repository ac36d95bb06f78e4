"""Widgets that hand files to the user, and take a saved project back."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

import streamlit as st

from reliability_core import ChoiceNeeded, InputError
from reliability_core.messages import Message, language, say, speaking
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.workspace import Workspace
from shipwhen.project import saving
from shipwhen.project.project import Project
from shipwhen.ui import show

_TYPES = {
    "png": "image/png",
    "pdf": "application/pdf",
    "csv": "text/csv",
    "json": "application/json",
}


def download(
    label: str,
    make: bytes | Callable[[], bytes],
    title: str,
    ending: str,
    key: str,
    primary: bool = False,
) -> None:
    """A function for `make` runs only on a click, and must close over its data."""
    chosen = language()

    def made() -> bytes:
        # A click runs it on a thread that knows no language.
        with speaking(chosen):
            return make() if callable(make) else make

    stem = re.sub(r"\W+", "-", title).strip("-")[:60] or "shipwhen"
    st.download_button(
        label,
        made if callable(make) else make,
        f"{stem}.{ending}",
        _TYPES[ending],
        key=key,
        type="primary" if primary else "secondary",
        icon=":material/download:",
        on_click="ignore",
    )


def save_button(project: Project, key: str) -> None:
    download(
        "Save the project", partial(saving.save, project), f"{project.title} project", "json", key
    )


def open_project(workspace: Workspace) -> None:
    file = st.file_uploader("Open a saved project", key="project-file")
    if file is not None and file.file_id != st.session_state.get("project-read"):
        st.session_state["project-read"] = file.file_id
        take_project(workspace, file.name, file.getvalue())


def take_project(workspace: Workspace, name: str, content: bytes) -> None:
    try:
        workspace.open(name, content)
    except InputError as error:
        show.error(
            Message("nothing-changed", "{said} Nothing has been changed.", said=error.message)
        )
    else:
        st.rerun()


def second_file(label: str, key: str, read: Callable[[str, bytes, bool | None], None]) -> None:
    """A file beside the bug data. `read` takes its name, its bytes, and whether days come first."""
    file = st.file_uploader(label, key=f"{key}-file")
    if file is None or file.file_id == st.session_state.get(f"{key}-read"):
        return
    try:
        read(file.name, file.getvalue(), st.session_state.get(f"order-{file.file_id}"))
    except InputError as error:
        show.error(error)
        if isinstance(error, ChoiceNeeded) and error.option == "day_first":
            labels = {value: Message.of(each).worded() for value, each in error.choices}
            order = f"order-{file.file_id}"
            st.pills(say("It is"), list(labels), format_func=labels.__getitem__, key=order)
    else:
        st.session_state[f"{key}-read"] = file.file_id
        st.rerun()


def preview(analysis: Analysis) -> bytes:
    """The one-page report, kept until the project changes."""
    from shipwhen.report import compose, typeset

    if st.session_state.get("preview", (None,))[0] is not analysis:
        with st.spinner("Drawing the report"):
            st.session_state["preview"] = (analysis, typeset.png(compose.document(analysis)))
    return st.session_state["preview"][1]
