"""Widgets that hand files to the user, and take a saved project back."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from reliability_core import ChoiceNeeded, InputError
from reliability_core.messages import Language, Message, language, say, speaking
from shipwhen import locale
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.workspace import Workspace
from shipwhen.project import saving
from shipwhen.project.project import Project
from shipwhen.ui import show

if TYPE_CHECKING:
    from shipwhen.report.document import Section

_REPORT_LANGUAGE = "report-language"
# Streamlit shrinks a wider picture on every run, which takes as long as drawing it.
_PREVIEW_PIXELS = 1400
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
    written_in: Language | None = None,
) -> None:
    """A function for `make` runs only on a click, and must close over its data."""
    chosen = written_in or language()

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
    name = say("{title} project", title=project.title)
    download(say("Save the project"), partial(saving.save, project), name, "json", key)


def open_project(workspace: Workspace) -> None:
    file = st.file_uploader(say("Open a saved project"), key="project-file")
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


def report_language() -> Language:
    """The screen's, until the user chooses one for the report."""
    return locale.language(st.session_state.get(_REPORT_LANGUAGE) or language().code)


def choose_report_language(code: str | None) -> None:
    if code is not None:
        st.session_state[_REPORT_LANGUAGE] = code


def png_button(analysis: Analysis, key: str, primary: bool = False) -> None:
    """Offers the one-page report, which is drawn only on a click."""

    def make() -> bytes:
        from shipwhen.report import compose, typeset

        return typeset.png(compose.document(analysis))

    title = analysis.project.title
    download(say("Download the PNG"), make, title, "png", key, primary, report_language())


def preview(analysis: Analysis) -> tuple[bytes, Section]:
    """The one-page report and its parts, kept until the project or the language changes."""
    from shipwhen.report import compose, typeset

    chosen = report_language()
    drawn, code, made = st.session_state.get("preview", (None, None, None))
    if drawn is not analysis or code != chosen.code:
        with st.spinner(say("Drawing the report")), speaking(chosen):
            parts = compose.first_page_parts(analysis)
            made = typeset.png(compose.document(analysis, parts), _PREVIEW_PIXELS), parts
        st.session_state["preview"] = (analysis, chosen.code, made)
    return made
