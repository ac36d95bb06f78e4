"""What a new visitor sees first: the file on the command line, or else the worked example."""

from __future__ import annotations

from dataclasses import replace

from reliability_core import ChoiceNeeded
from shipwhen.analysis.analysis import Analysis
from shipwhen.project.examples import EXAMPLES
from shipwhen.project.project import Project
from shipwhen.ui.workspace import Upload, Workspace

_first: Workspace | None = None


def begin_with(project: Project, file: tuple[str, bytes] | None = None) -> None:
    """Set every visitor's start. A question about the file is left for the Data page to ask."""
    global _first
    workspace = Workspace(Analysis.of(project))
    name, content = file or (EXAMPLES[0].title, EXAMPLES[0].read_bytes())
    workspace.read(Upload(name, content, project.choices))
    if workspace.failed and not isinstance(workspace.failed[1], ChoiceNeeded):
        raise workspace.failed[1]
    _first = workspace


def new_workspace() -> Workspace:
    if _first is None:
        begin_with(Project())
    assert _first is not None
    return replace(_first)
