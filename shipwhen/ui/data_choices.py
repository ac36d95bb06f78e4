"""Widgets for what counts in the file that was read."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from reliability_core.reading import Reading
from shipwhen.ui import show
from shipwhen.ui.inputs import bound
from shipwhen.ui.workspace import Workspace
from shipwhen.wording.numbers import count


def reread(workspace: Workspace, **changes: Any) -> None:
    upload = workspace.upload
    assert upload is not None
    workspace.read(replace(upload, choices=replace(upload.choices, **changes)))


def _filter(workspace: Workspace, reading: Reading, column: str, label: str) -> None:
    where, bugs = dict(workspace.project.choices.where or {}), reading.filters[column]
    kept = where.get(column, ())
    chosen = [kept] if isinstance(kept, str) else list(kept)

    def keep(values: list[str]) -> None:
        changed = where | {column: tuple(values)}
        reread(workspace, where={name: each for name, each in changed.items() if each})

    st.multiselect(
        label,
        list(dict.fromkeys([*bugs, *chosen])),
        format_func=lambda value: (
            f"{value} ({count(bugs[value], 'bug')})" if value in bugs else value
        ),
        placeholder="All",
        **bound(f"where-{column}", chosen, keep),
    )


def version(workspace: Workspace, reading: Reading) -> None:
    column = reading.version_column
    if column is not None and len(reading.filters[column]) > 1:
        _filter(workspace, reading, column, "Which version are you releasing?")


def rows(reading: Reading) -> None:
    for reason, number in [(None, reading.counted_rows), *reading.left_out.items()]:
        label = "Counted" if reason is None else f"Left out: {reason}"
        box = st.expander(show.plain(f"{label} ({count(number, 'row')})"), on_change="rerun")
        if box.open:
            table = reading.rows_for(reason)
            box.dataframe(table, hide_index=True)
            if len(table) < number:
                box.caption(f"These are the first {len(table):,}.")


def everything(workspace: Workspace, reading: Reading) -> None:
    others = [column for column in reading.filters if column != reading.version_column]
    if others:
        with st.expander("Filters"):
            for column in others:
                _filter(workspace, reading, column, show.plain(column))
