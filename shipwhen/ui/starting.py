"""Lets the server load the product while the first visitor's browser loads Plotly.

Nothing here may import NumPy: the server is to be listening before that loads.
"""

from __future__ import annotations

import gc
import threading
from collections.abc import Callable
from contextvars import copy_context
from functools import partial

import plotly.graph_objects as go
import streamlit as st

# Until then a browser may be on its way, and loading would slow the server that sends its scripts.
_PATIENCE_SECONDS = 3

# Two threads that import the same packages can deadlock.
_lock = threading.Lock()
_pending: Callable[[], None] | None = None


def defer(load: Callable[[], None]) -> None:
    """Run `load` once: for the first visitor, or after a while if nobody comes."""
    global _pending
    # Otherwise a first visit to a page's URL skips `app.py`, and so does not wait.
    if not _set_inside_streamlit("runtime.pages_manager.PagesManager.uses_pages_directory", False):
        load()
        return
    # Otherwise the first element searches every loaded module to see how it was started.
    _set_inside_streamlit("delta_generator._use_warning_has_been_displayed", True)
    _pending = partial(copy_context().run, load)
    timer = threading.Timer(_PATIENCE_SECONDS, _finish)
    timer.daemon = True
    timer.start()


def wait() -> None:
    """Hold a visitor until the product has loaded."""
    # Always there, so that the page keeps its place. A rerun here would forget the page's URL.
    slot = st.empty()
    if _pending is not None:
        with slot.container():
            _finish(first=_send_blanks)
        slot.empty()


def _set_inside_streamlit(path: str, value: bool) -> bool:
    """These names are not public. A Streamlit that lacks one only starts more slowly."""
    *parents, name = path.split(".")
    owner: object = st
    for parent in parents:
        owner = getattr(owner, parent, None)
    if found := hasattr(owner, name):
        setattr(owner, name, value)
    return found


def _finish(first: Callable[[], None] = lambda: None) -> None:
    global _pending
    with _lock:
        if _pending is None:
            return
        first()
        # What loads now lives as long as the server, so it is never worth searching for garbage.
        gc.disable()
        try:
            _pending()
        finally:
            _pending = None
            gc.freeze()
            gc.enable()


def _send_blanks() -> None:
    """The browser fetches the scripts for a chart, or for HTML, only when it meets one."""
    hidden = {"visible": False}
    layout = {"template": {}, "height": 10, "xaxis": hidden, "yaxis": hidden}
    st.plotly_chart(go.Figure(layout=layout, _validate=False), config={"staticPlot": True})
    st.html("<span></span>")
