"""What a new visitor sees first: the file on the command line, or else the worked example."""

from __future__ import annotations

from dataclasses import replace

from reliability_core.reading import ImportChoices
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.workspace import Upload, Workspace
from shipwhen.project.examples import TRACKER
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
        first.read(Upload(TRACKER.title, TRACKER.read_bytes(), ImportChoices()))
        begin_with(first)
    return replace(first)
