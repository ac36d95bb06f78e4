"""Widgets for how a file is read. Each choice here is also a keyword and a flag."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st
from babel.dates import get_day_names

from reliability_core.bugs.versions import newest_first
from reliability_core.calendar import WEEKDAYS
from reliability_core.messages import amounts, language, say
from reliability_core.reading import ROLES, ImportChoices, Reading
from reliability_core.reading.outline import outline
from reliability_core.scope import find_header
from shipwhen.analysis.workspace import Upload, Workspace
from shipwhen.ui import show
from shipwhen.ui.inputs import bound
from shipwhen.wording import releases as release_words
from shipwhen.wording.numbers import capital

_BUG_ROLES = ("created", "fixed", "type", "labels", "status", "resolution", "version")


def read(workspace: Workspace, upload: Upload) -> None:
    bar = st.empty()
    workspace.read(upload, lambda done, step: bar.progress(done, step.worded()))
    # Forgotten only now, so that a read that is interrupted starts again.
    st.session_state.pop("to-read", None)
    # The sidebar's "Save the project" was drawn before the read, and holds the old data.
    st.rerun()


def _reread(workspace: Workspace, **changes: Any) -> None:
    """For a widget's callback, which cannot draw: the page reads the file, and shows progress."""
    st.session_state["to-read"] = workspace.current.reading_with(**changes)


def read_pending(workspace: Workspace) -> None:
    if "to-read" in st.session_state:
        read(workspace, st.session_state["to-read"])


def _filter(workspace: Workspace, reading: Reading, column: str, label: str, key: str = "") -> None:
    where, bugs = dict(workspace.project.choices.where or {}), reading.filters[column]
    if reading.bugs is not None and column in reading.bugs.release_filters:
        bugs = {name: bugs[name] for name in newest_first(reading.bugs, column, bugs)}
    named = (n for n in where if find_header(n, reading.headers, reading.columns) == column)
    name = next(named, column)
    kept = where.pop(name, ())
    chosen = [kept] if isinstance(kept, str) else list(kept)

    def keep(values: list[str]) -> None:
        _reread(workspace, where=where | ({column: tuple(values)} if values else {}))

    st.multiselect(
        label,
        list(dict.fromkeys([*bugs, *chosen])),
        format_func=lambda value: (
            release_words.version(value, bugs[value]) if value in bugs else value
        ),
        placeholder=say("All"),
        wrap=True,
        **bound(f"{key}where-{column}", chosen, keep),
    )


def version(workspace: Workspace, reading: Reading, key: str = "") -> None:
    column = reading.version_column
    if column is not None and len(reading.filters[column]) > 1:
        _filter(workspace, reading, column, say("Which version are you releasing?"), key)


def rows(reading: Reading) -> None:
    if reading.table is None:
        return
    groups = {None: reading.counted_rows} | dict[str | None, int](reading.left_out.items())

    def name(reason: str | None) -> str:
        rows = amounts.rows(groups[reason])
        if reason is None:
            return show.plain(say("Counted ({rows})", rows=rows))
        return show.plain(say("Left out: {why} ({rows})", why=reason, rows=rows))

    reasons = list(groups)
    chosen = st.pills(
        say("See the rows"), range(len(reasons)), format_func=lambda i: name(reasons[i]), wrap=True
    )
    if chosen is not None:
        table = reading.rows_for(reasons[chosen])
        st.dataframe(table, hide_index=True, column_config={"Row": say("Row")})
        if len(table) < groups[reasons[chosen]]:
            st.caption(say("These are the first {count}.", count=len(table)))


def everything(workspace: Workspace, reading: Reading) -> None:
    upload = workspace.current
    if reading.shape == "bugs":
        with st.expander(say("What counts as a bug"), key="what-counts"):
            _what_counts(workspace, reading)
    with st.expander(say("Start, end, days off and effort"), key="calendar"):
        _time(workspace, upload, reading.history.calendar is not None, "effort" in reading.columns)
    if upload.content is None:
        return
    with st.expander(say("Columns and sheet") if reading.sheets else say("Columns"), key="mapping"):
        _columns(workspace, upload, reading.headers, reading.sheets, reading.columns, "read")


def rescue(workspace: Workspace, upload: Upload, opened: bool) -> None:
    """The choices that may let a refused file be read."""
    if upload.content is None or (upload.content is workspace.current.content and not opened):
        return
    if upload.choices != ImportChoices() and st.button(say("Read it without my earlier choices")):
        read(workspace, Upload(upload.name, upload.content, ImportChoices()))
    box = st.expander(
        say("Change how it is read"), opened, key=f"rescue-{id(upload)}", on_change="rerun"
    )
    if box.open:
        with box:
            headers, sheets = outline(upload.content, upload.choices.sheet)
            if not headers:
                st.caption(say("No table was found in the file, so there is nothing to choose."))
                return
            _columns(workspace, upload, headers, sheets, {}, "refused")
            _time(workspace, upload, True, False, "refused")


def _what_counts(workspace: Workspace, reading: Reading) -> None:
    selection = reading.selection
    if selection.type_values:
        types(workspace, reading)
    if selection.outcome_values:
        label = say("Leave out these outcomes")
        _values(workspace, "not_faults", label, selection.outcome_values, selection.not_faults)
    for column in reading.filters:
        if column != reading.version_column:
            _filter(
                workspace,
                reading,
                column,
                show.plain(say("Keep only this {column}", column=column)),
            )
    if workspace.project.choices.where:
        st.button(
            say("Clear every filter"), on_click=_reread, args=[workspace], kwargs={"where": None}
        )


def types(workspace: Workspace, reading: Reading, key: str = "") -> None:
    selection, label = reading.selection, say("These types or labels are bugs")
    _values(workspace, "types", label, selection.type_values, selection.types, key)


def _values(
    workspace: Workspace,
    option: str,
    label: str,
    rows: dict[str, int],
    chosen: tuple[str, ...],
    key: str = "",
) -> None:
    def keep(values: list[str]) -> None:
        # With no type chosen nothing would count, so that brings back the default.
        _reread(workspace, **{option: tuple(values) if values or option != "types" else None})

    st.multiselect(
        label,
        list(dict.fromkeys([*rows, *chosen])),
        format_func=lambda value: f"{value} ({rows.get(value, 0):,})",
        placeholder=say("None"),
        wrap=True,
        **bound(key + option, list(chosen), keep),
    )


def _columns(
    workspace: Workspace,
    upload: Upload,
    headers: tuple[str, ...],
    sheets: tuple[str, ...],
    found: Mapping[str, str],
    key: str,
) -> None:
    choices, given = upload.choices, upload.choices.columns or {}
    key = f"{key}-{id(upload)}"

    def pick(label: str, options: dict[Any, str], value: Any) -> Any:
        values = list(options)
        index = values.index(value) if value in values else 0
        chosen = st.selectbox(
            label, range(len(values)), index, lambda i: options[values[i]], key=f"{label}-{key}"
        )
        return values[chosen]

    with st.form(f"columns-{key}", border=False):
        sheet = (
            pick(say("Sheet"), {None: say("Work it out")} | {s: s for s in sheets}, choices.sheet)
            if sheets
            else None
        )
        roles = sorted(
            ROLES, key=lambda role: role not in found and role not in _BUG_ROLES * (not found)
        )
        picked, cells = {}, st.columns(3)
        for place, role in enumerate(roles):
            options = {
                None: say("Found: {header}", header=found[role])
                if role in found and role not in given
                else say("Work it out"),
                "": say("No column"),
            }
            with cells[place % 3]:
                picked[role] = pick(
                    ROLES[role].worded(), options | {h: h for h in headers}, given.get(role)
                )
        orders = {
            None: say("Work it out"),
            True: say("Day first: 31/12/2026"),
            False: say("Month first: 12/31/2026"),
        }
        kinds = {
            None: say("Work it out"),
            "counts": say("Bugs in each period"),
            "totals": say("Running totals"),
            "times": say("Times of failures"),
            "gaps": say("Times between failures"),
        }
        with cells[0]:
            day_first = pick(say("Order of dates"), orders, choices.day_first)
        with cells[1]:
            numbers = pick(say("An unnamed column holds"), kinds, choices.numbers)
        submitted = st.form_submit_button(say("Read with these columns"))
    if submitted and sheet != choices.sheet and sheets:
        read(workspace, Upload(upload.name, upload.content, ImportChoices(sheet=sheet)))
    elif submitted:
        columns = {role: header for role, header in picked.items() if header is not None}
        read(workspace, upload.reading_with(columns=columns, day_first=day_first, numbers=numbers))


def _time(
    workspace: Workspace, upload: Upload, dated: bool, effort: bool, key: str = "read"
) -> None:
    choices, key = upload.choices, f"{key}-{id(upload)}"
    changes: dict[str, Any] = {}
    with st.form(f"time-{key}", border=False):
        left, right = st.columns(2)
        if dated:
            for cell, name, label in (
                (left, "start", say("The first day of testing")),
                (right, "end", say("The last day of testing")),
            ):
                value = getattr(choices, name)
                changes[name] = cell.date_input(
                    label,
                    value if isinstance(value, date) else None,
                    date(1900, 1, 1),
                    date(2200, 1, 1),
                    format="YYYY-MM-DD",
                    help=say("Left empty, it is taken from the file."),
                    key=f"{name}-{key}",
                )
            changes |= _days_off(choices, key)
        else:
            end = choices.end if isinstance(choices.end, float) else None
            changes["unit"] = left.text_input(
                say("One unit of time is a"),
                choices.unit,
                placeholder=language().unit("week"),
                key=f"unit-{key}",
            )
            changes["end"] = right.number_input(
                say("Testing ended at time"), 0.0, value=end, format="%.10g", key=f"end-{key}"
            )
        if effort or choices.effort:
            left, right = st.columns(2, vertical_alignment="center")
            label = say("Measure time in test effort")
            changes["effort"] = left.checkbox(label, choices.effort, key=f"effort-{key}")
            if dated:
                label, planned = (
                    say("Effort planned for each day from now on"),
                    choices.effort_per_day,
                )
                changes["effort_per_day"] = right.number_input(
                    label, 0.0, value=planned, placeholder=say("As so far"), key=f"pace-{key}"
                )
        if st.form_submit_button(say("Apply")):
            read(workspace, upload.reading_with(**changes))


def _weekday(name: str) -> str:
    return get_day_names("wide", locale=language().code)[WEEKDAYS.index(name)]


def _days_off(choices: ImportChoices, key: str) -> dict[str, Any]:
    st.caption(say("Days without testing look like progress. Name them, and they are skipped."))
    left, right = st.columns(2)
    given = [
        day for day in WEEKDAYS if any(day.startswith(capital(d.lower())) for d in choices.days_off)
    ]
    days = left.multiselect(
        say("Weekdays off"),
        WEEKDAYS,
        given,
        _weekday,
        key=f"days-{key}",
        placeholder=say("None"),
        wrap=True,
    )
    country = right.text_input(
        say("Public holidays of"),
        choices.holidays,
        placeholder="US, JP, DE-BY …",
        key=f"country-{key}",
    )
    headers = [say("Pause: first day"), say("Pause: last day")]
    table = st.data_editor(
        pd.DataFrame(list(choices.pauses), columns=headers).astype("datetime64[s]"),
        num_rows="dynamic",
        hide_index=True,
        column_config={
            header: st.column_config.DateColumn(format="YYYY-MM-DD") for header in headers
        },
        key=f"pauses-{key}",
    )
    # A pause with one date is that one day.
    days_given = [
        [pd.Timestamp(day).date() for day in row if pd.notna(day)] for row in table.to_numpy()
    ]
    pauses = tuple((days[0], days[-1]) for days in days_given if days)
    return {"days_off": tuple(days), "holidays": country or None, "pauses": pauses}
