"""The commands that answer and exit: `analyze` and `report`."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from reliability_core import InputError
from reliability_core.messages import Message, say
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.keeping import Keeper, named_store
from shipwhen.cli import loading
from shipwhen.cli.parser import legible
from shipwhen.cli.streams import put, warn
from shipwhen.project import saving


def _analysis(given: argparse.Namespace) -> Analysis:
    keeper = _keeper(given)
    workspace = loading.workspace(given, keeper)
    if workspace.failed:
        raise workspace.failed[1]
    for notice in workspace.notices:
        warn(notice)
    if workspace.analysis.verdict.why == "no-criteria":
        raise InputError(
            Message(
                "no-criteria",
                "There is no verdict, because every criterion that this data can judge is switched "
                "off.\nLeave one on.",
            )
        )
    for notice in keeper.keep(workspace) if keeper else ():
        warn(notice)
    return workspace.analysis


def _keeper(given: argparse.Namespace) -> Keeper | None:
    if not given.keep:
        return None
    if (store := named_store()) is None:
        raise InputError(
            Message(
                "store-is-off",
                "The project cannot be kept, because SHIPWHEN_STORE is off.\nUnset that, or set it "
                "to a file.",
            )
        )
    return Keeper(store)


def _write(given: argparse.Namespace, path: Path, content: bytes) -> None:
    try:
        # A saved project may be written back, but the user's bug data must never be lost.
        for source in map(
            Path, filter(None, (given.file, given.data, given.tests, given.releases))
        ):
            same = path.exists() and os.path.isfile(source) and path.samefile(source)  # noqa: PTH113
            if same and not saving.is_project(path.read_bytes()):
                raise InputError(
                    Message(
                        "output-is-input",
                        "“{path}” is the bug data itself.\nWrite to another file.",
                        path=legible(str(path)),
                    )
                )
        path.write_bytes(content)
    except OSError as error:
        raise InputError(
            Message(
                "cannot-write",
                "Cannot write “{path}”: {cause}.\nChoose another place.",
                path=legible(str(path)),
                cause=str(error.strerror),
            )
        ) from None


def analyze(given: argparse.Namespace) -> int:
    from shipwhen.report import summary

    analysis = _analysis(given)
    if given.save:
        _write(given, Path(given.save), saving.save(analysis.project))
    put(summary.as_json(analysis) if given.json else summary.as_text(analysis))
    return int(given.check and analysis.verdict.kind != "ship")


def report(given: argparse.Namespace) -> int:
    from shipwhen.report import compose, typeset

    output = Path(given.output)
    if output.suffix.lower() == ".png":
        content = typeset.png(compose.document(_analysis(given)))
    elif output.suffix.lower() == ".pdf":
        content = typeset.pdf(compose.with_evidence(_analysis(given)))
    else:
        raise InputError(
            Message(
                "unknown-output",
                "Cannot tell what to write to “{path}”.\nEnd its name in .png or .pdf.",
                path=legible(str(output)),
            )
        )
    _write(given, output, content)
    put(say("Wrote {path}", path=legible(str(output))))
    return 0
