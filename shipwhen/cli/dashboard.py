"""Starts the dashboard's server."""

from __future__ import annotations

import argparse
import socket
from dataclasses import replace

from reliability_core import InputError
from reliability_core.reading import ImportChoices
from shipwhen.cli import options
from shipwhen.paths import ROOT
from shipwhen.project.project import Project


def serve(given: argparse.Namespace) -> int:
    from streamlit.web import cli

    from shipwhen.ui import opening

    project = options.with_assumptions(Project(), given)
    project = replace(project, choices=options.choices(given, ImportChoices()))
    opening.begin_with(project, given.file and options.read_bytes(given.file))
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
            f"Cannot listen on {host}, port {port}: it is in use, or not allowed. "
            "Choose another with --port."
        ) from None
