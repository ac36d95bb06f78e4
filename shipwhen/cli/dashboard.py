"""Starts the dashboard's server."""

from __future__ import annotations

import argparse
import gc
import socket

from reliability_core import ChoiceNeeded, InputError
from reliability_core.messages import Cure, Message
from shipwhen.analysis.keeping import Keeper, named_store
from shipwhen.cli import loading
from shipwhen.cli.streams import warn
from shipwhen.paths import ROOT

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def _begin(given: argparse.Namespace) -> None:
    """Load what the first visitor will see."""
    from shipwhen.ui import opening
    from shipwhen.ui.hosting import is_private

    keeper = _keeper(is_private(given.host)) if given.file else None
    workspace = loading.workspace(given, keeper)
    # A question about the file is left for the Data page to ask.
    if workspace.failed and not isinstance(workspace.failed[1], ChoiceNeeded):
        raise workspace.failed[1]
    stored_id = None
    if keeper is not None and not workspace.failed:
        try:
            keeper.keep(workspace)
            stored_id = keeper.id
        except InputError as error:
            warn(error.message)
    opening.begin_with(workspace, loading.says_anything(given), stored_id)


def serve(given: argparse.Namespace) -> int:
    # Imports make little garbage, and searching them for it takes a tenth of the start.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from streamlit.web import cli

    from shipwhen.ui import languages, opening

    languages.preferred = given.lang
    if given.data or loading.says_anything(given):
        _begin(given)
    else:
        # Nothing can be refused, so the example loads while the server and the browser start.
        opening.prepare(lambda: _begin(given))
    flags = [f"--server.address={given.host}"]
    if given.port is not None:
        _check_port(given.host, given.port)
        flags.append(f"--server.port={given.port}")
    if given.no_browser:
        flags.append("--server.headless=true")
    # Streamlit reads the settings in .streamlit/ beside the script, wherever it is started from.
    cli.main(["run", str(ROOT / "app.py"), *flags], standalone_mode=False)
    return 0


def _keeper(private: bool) -> Keeper | None:
    """A store that cannot be read does not keep the dashboard from starting."""
    if (store := named_store(by_default=private)) is None:
        return None
    try:
        store.entries()
    except InputError as error:
        warn(error.message)
        return None
    return Keeper(store)


def _check_port(host: str, port: int) -> None:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except (OSError, OverflowError):
        raise InputError(
            Message(
                "cannot-listen",
                "Cannot listen on {host}, port {port:d}: it is in use, or not allowed.\n"
                "Choose another.",
                host=host,
                port=port,
                cure=Cure.by("port", "N"),
            )
        ) from None
