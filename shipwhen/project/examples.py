"""The data sets that ship with the product."""

from __future__ import annotations

from dataclasses import dataclass

from shipwhen.paths import ROOT


@dataclass(frozen=True)
class Example:
    title: str
    file: str
    description: str

    def read_bytes(self) -> bytes:
        return (ROOT / "data" / self.file).read_bytes()


EXAMPLES = (
    Example(
        "Example: simulated tracker",
        "simulated-tracker.csv",
        "A simulated Jira export of one release, with fix dates.",
    ),
    Example(
        "Example: Musa’s System 1",
        "musa.csv",
        "136 bugs in 25 CPU hours of a real-time control system (Musa 1979).",
    ),
    Example(
        "Example: Ohba’s database",
        "ohba.csv",
        "328 bugs in 19 weeks of a PL/I database application (Ohba 1984).",
    ),
)
TRACKER, MUSA, OHBA = EXAMPLES

TEMPLATES = (
    Example("One row for each bug", "template-bugs.csv", "Only the first column is needed."),
    Example(
        "Counts for each week", "template-counts.csv", "Only the first two columns are needed."
    ),
)
