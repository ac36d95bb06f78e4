"""Widgets that show a value kept in the workspace, and report when the user changes it.

The workspace is the only place where a value lives, so it survives a change of page.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from reliability_core import InputError
from shipwhen.analysis.rounding import rounded
from shipwhen.ui import languages
from shipwhen.ui.shell import workspace
from shipwhen.ui.show import plain

_RUNGS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)

Setter = Callable[[Any], object]


def bound(key: str, value: Any, setter: Setter) -> dict[str, Any]:
    """The arguments that make any widget show `value` and pass a change to `setter`."""
    # On another page the same key is a new widget, which would start from its own default.
    st.session_state[key] = value

    def changed() -> None:
        languages.follow()
        try:
            setter(st.session_state[key])
        except InputError as error:
            st.toast(plain(error.message.worded()), icon=":material/error:", duration="long")

    return {"key": key, "on_change": changed}


def assuming(name: str, convert: Callable[[Any], Any] = lambda value: value) -> Setter:
    return lambda value: workspace().assume(**{name: None if value is None else convert(value)})


def ladder(
    name: str,
    label: str,
    value: float,
    low: float,
    high: float,
    describe: Callable[[float], str],
    *,
    scale: float = 1.0,
    zero: bool = False,
    zero_is_none: bool = False,
    help: str | None = None,
) -> None:
    """A slider over round numbers, evenly spaced in ratio, for the assumption `name`.

    The rungs are round once multiplied by `scale`, which is how they are shown.
    """
    shown = rounded(value * scale, 12)
    # The range only ever widens, so that it holds still under the user's hand.
    asked, bottom, top = st.session_state.get(f"range-{name}", (None, 0, 0))
    if asked != (low, high, scale):
        bottom, top = low * scale, high * scale
    if shown and not bottom / 1.3 <= shown <= top * 1.3:
        bottom, top = min(bottom, shown / 10), max(top, shown * 10)
    st.session_state[f"range-{name}"] = ((low, high, scale), bottom, top)
    decades = range(math.floor(math.log10(bottom)), math.ceil(math.log10(top)) + 1)
    rungs = [float(f"{rung}e{decade}") for decade in decades for rung in _RUNGS]
    options = [rung for rung in rungs if bottom / 1.15 <= rung <= top * 1.15]
    if shown:
        nearest = min(range(len(options)), key=lambda i: abs(math.log(options[i] / shown)))
        options[nearest] = shown
    if zero or not shown:
        options.insert(0, 0.0)
    st.select_slider(
        label,
        options,
        format_func=lambda option: plain(describe(option)),
        help=help,
        **bound(
            f"slider-{name}",
            shown,
            assuming(name, lambda option: option / scale if option or not zero_is_none else None),
        ),
    )
