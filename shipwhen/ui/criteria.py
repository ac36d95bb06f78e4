"""The checklist of release criteria, and the widgets that set it."""

from __future__ import annotations

from html import escape

import streamlit as st

from reliability_core.messages import say
from reliability_core.readiness.names import NAMES
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.grades import grades
from shipwhen.ui import known_issues
from shipwhen.ui.inputs import assuming, bound
from shipwhen.wording import criteria as words

_MOST = 10**9


def checklist(analysis: Analysis) -> None:
    head = "".join(f"<th>{escape(header)}</th>" for header in words.headers())
    body = "".join(
        f'<tr class="{row.state}"><td><span class="mark">{words.MARKS[row.state]}</span>'
        f"{escape(row.name)}</td><td>{escape(row.now)}</td><td>{escape(row.asked)}</td>"
        f"<td>{escape(row.when)}</td></tr>"
        for row in words.checklist(analysis)
    )
    st.html(
        f'<div class="table checklist" tabindex="0"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
    )


def settings(analysis: Analysis) -> None:
    with st.popover(say("Change the criteria"), width="stretch", key="criteria-box"):
        _serious(analysis)
        given = analysis.assumptions
        for name, label, least, unset in (
            ("max_serious", say("Serious bugs that may be open"), 0, "0"),
            ("max_open", say("Bugs of any severity that may be open"), 0, say("No limit")),
            (
                "max_after_release",
                say("Bugs that may be expected after release"),
                0,
                say("No limit"),
            ),
            ("tests_planned", say("Tests planned"), 1, say("As the data says")),
        ):
            binding = bound(name, getattr(given, name), assuming(name))
            st.number_input(label, least, _MOST, None, 1, placeholder=unset, **binding)
        binding = bound("min_tests_run", given.min_tests_run, assuming("min_tests_run"))
        label = say("Percent of the tests that must be run")
        st.number_input(label, 0.0, 100.0, None, 5.0, "%g", placeholder="100", **binding)
        st.multiselect(
            say("Switched off"),
            NAMES,
            format_func=words.title,
            placeholder=say("None"),
            wrap=True,
            **bound("skipped", words.skipped(analysis), assuming("skipped", tuple)),
        )


def _serious(analysis: Analysis) -> None:
    if analysis.bugs is None or not (offered := grades(analysis)):
        return
    chosen = list(analysis.bugs.serious_values)
    st.multiselect(
        say("These count as serious"),
        list(dict.fromkeys([*chosen, *offered]))[:300],
        placeholder=say("Choose"),
        wrap=True,
        **bound("serious", chosen, assuming("serious", lambda values: tuple(values) or None)),
    )
    known_issues.accept(analysis)
