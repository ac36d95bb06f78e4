"""What a new visitor sees first: the file on the command line, or else the worked example."""

from __future__ import annotations

from dataclasses import replace

from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.workspace import Workspace
from shipwhen.project.examples import RELEASE
from shipwhen.project.project import Project

_first: Workspace | None = None


def begin_with(workspace: Workspace) -> None:
    global _first
    _first = workspace


def new_workspace() -> Workspace:
    """A copy of the start. What copies share is never changed, only replaced."""
    first = _first
    if first is None:
        first = Workspace(Analysis.of(Project()))
        first.show_example(RELEASE)
        begin_with(first)
    return replace(first)
