"""The visitor's place in the store, and the list of what it holds."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

import streamlit as st

from reliability_core import InputError
from reliability_core.messages import Message, say, sentences
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.keeping import Keeper, named_store
from shipwhen.analysis.workspace import Workspace
from shipwhen.project import saving
from shipwhen.project.project import Project
from shipwhen.project.store import Entry, Store
from shipwhen.ui import files, opening, show
from shipwhen.ui.hosting import Hosting
from shipwhen.wording.updates import ago

_IN_URL = "project"
_NOTICES = "store-notices"


def keeper() -> Keeper | None:
    if "keeper" not in st.session_state:
        store = named_store(by_default=not Hosting.of_visitor().shared)
        st.session_state["keeper"] = store and Keeper(store)
    found: Keeper | None = st.session_state["keeper"]
    return found


def first_workspace() -> Workspace:
    """The project in the URL, the one on the command line, the last one, or else the example."""
    if (kept := keeper()) is not None:
        workspace, asked = Workspace(Analysis.of(Project())), st.query_params.get(_IN_URL)
        try:
            if id := asked or opening.stored_id() or _last(kept.store):
                _open(kept, workspace, id)
                return workspace
        except InputError as error:
            _tell(error.message)
            if asked:
                return workspace
    return opening.new_workspace()


def _last(store: Store) -> str | None:
    """On a shared server the last project is someone else's."""
    if Hosting.of_visitor().shared or opening.is_chosen():
        return None
    return next((entry.id for entry in store.entries()), None)


def _open(kept: Keeper, workspace: Workspace, id: str) -> None:
    kept.open(workspace, id)
    # A store that cannot be written can still be read.
    with suppress(InputError):
        kept.store.touch(id)


def _tell(*notices: Message) -> None:
    st.session_state[_NOTICES] = (*st.session_state.get(_NOTICES, ()), *notices)


def keep(workspace: Workspace) -> str:
    """Store what the last action changed. The result says how safe the work is."""
    if (kept := keeper()) is None:
        return say("Refreshing or closing the browser loses unsaved work.")
    try:
        _tell(*kept.keep(workspace))
    except InputError as error:
        advice = say("Your work is still in this tab. Save the project to a file meanwhile.")
        show.error(sentences(error.message.worded(), advice))
        return say("Your latest changes are not kept.")
    if kept.id is None:
        st.query_params.pop(_IN_URL, None)
        return say("Changes to an example are not kept.") if workspace.is_example else ""
    if st.query_params.get(_IN_URL) != kept.id:
        st.query_params[_IN_URL] = kept.id
    return say("Kept as you work.")


def notices() -> None:
    for each in st.session_state.pop(_NOTICES, ()):
        st.warning(show.plain(each.worded()))


def listing(workspace: Workspace, kept: Keeper, entries: list[Entry]) -> bool:
    """Whether the user opened one."""
    for entry in entries:
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            with st.container(gap=None):
                st.markdown(f"**{show.plain(entry.title)}**")
                where = entry.address or entry.source
                show.caption(say("{source}, changed {ago}", source=where, ago=ago(entry.changed)))
            try:
                if _actions(workspace, kept, entry):
                    return True
            except InputError as error:
                _tell(error.message)
                st.rerun()
    return False


def _actions(workspace: Workspace, kept: Keeper, entry: Entry) -> bool:
    store, is_open = kept.store, entry.id == kept.id
    if st.button(say("Open it"), key=f"open-{entry.id}", type="primary"):
        if not is_open:
            _open(kept, workspace, entry.id)
        return True
    with st.popover(say("Rename")), st.form(f"rename-{entry.id}", border=False):
        name = st.text_input(say("Project name"), entry.name, 200, placeholder=entry.title)
        if st.form_submit_button(say("Rename")):
            store.rename(entry.id, name.strip())
            st.rerun()
    export = partial(_exported, store, entry.id)
    files.download(say("Export"), export, f"{entry.title} project", "json", f"export-{entry.id}")
    with st.popover(say("Delete")):
        show.text(say("This erases its data and its earlier verdicts, and cannot be undone."))
        if st.button(say("Delete it"), key=f"delete-{entry.id}"):
            store.delete(entry.id)
            if is_open:
                workspace.clear()
            st.rerun()
    return False


def _exported(store: Store, id: str) -> bytes:
    return saving.save(store.load(id).kept.project)
