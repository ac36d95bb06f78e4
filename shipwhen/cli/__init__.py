"""The `shipwhen` command."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from reliability_core import InputError
from shipwhen.analysis.analysis import Analysis
from shipwhen.cli import options


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit 0, or 1 where `--check` finds no "ship", or 2 on bad input."""
    if hasattr(sys.stdout, "reconfigure"):
        # An old Windows console cannot show every character in a user's data.
        sys.stdout.reconfigure(errors="replace")
    try:
        command, given = options.parse(sys.argv[1:] if arguments is None else arguments)
        return {"analyze": _analyze, "report": _report, "dashboard": _dashboard}[command](given)
    except InputError as error:
        print(f"shipwhen: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _analyze(given: argparse.Namespace) -> int:
    from shipwhen.report import summary

    analysis = Analysis.of(options.project(given))
    print(summary.as_json(analysis) if given.json else summary.as_text(analysis), flush=True)
    return int(given.check and analysis.verdict.kind != "ship")


def _report(given: argparse.Namespace) -> int:
    from shipwhen.report import compose, typeset

    output = Path(given.output)
    writer = {".png": typeset.png, ".pdf": typeset.pdf}.get(output.suffix.lower())
    if writer is None:
        raise InputError(f"Cannot tell what to write to “{output}”. End its name in .png or .pdf.")
    content = writer(compose.document(Analysis.of(options.project(given))))
    try:
        output.write_bytes(content)
    except OSError as error:
        raise InputError(
            f"Cannot write “{output}”: {error.strerror}. Choose another place with -o."
        ) from None
    print(f"Wrote {output}")
    return 0


def _dashboard(given: argparse.Namespace) -> int:
    from shipwhen.cli.dashboard import serve

    return serve(given)
