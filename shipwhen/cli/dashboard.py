"""Starts the dashboard's server."""

from __future__ import annotations

import argparse
import socket

from reliability_core import ChoiceNeeded, InputError
from reliability_core.messages import Cure, Message
from shipwhen.cli import options
from shipwhen.paths import ROOT


def serve(given: argparse.Namespace) -> int:
    from streamlit.web import cli

    from shipwhen.ui import opening

    workspace = options.workspace(given)
    # A question about the file is left for the Data page to ask.
    if workspace.failed and not isinstance(workspace.failed[1], ChoiceNeeded):
        raise workspace.failed[1]
    opening.begin_with(workspace)
    flags = [f"--server.address={given.host}"]
    if given.port is not None:
        _check_port(given.host, given.port)
        flags.append(f"--server.port={given.port}")
    if given.no_browser:
        flags.append("--server.headless=true")
    # Streamlit reads the settings in .streamlit/ beside the script, wherever it is started from.
    cli.main(["run", str(ROOT / "app.py"), *flags], standalone_mode=False)
    return 0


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
