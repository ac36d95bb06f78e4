"""The data sets that ship with the product."""

from __future__ import annotations

from dataclasses import dataclass, field

from reliability_core.reading import ImportChoices
from shipwhen.paths import ROOT


@dataclass(frozen=True)
class Example:
    title: str
    file: str
    description: str
    choices: ImportChoices = field(default_factory=ImportChoices)
    #: The files with its test counts and its release dates, if it has them.
    tests: str | None = None
    releases: str | None = None

    def read_bytes(self, file: str | None = None) -> bytes:
        """Its bug data, or the one of its other files that is named."""
        return (ROOT / "data" / (file or self.file)).read_bytes()


EXAMPLES = (
    Example(
        "Example: simulated web shop",
        "simulated-releases.csv",
        "A simulated Jira export: version 2.0 in testing, and the four releases before it.",
        ImportChoices(where={"Affects Version/s": ("2.0",)}),
        tests="simulated-tests.csv",
        releases="simulated-release-dates.csv",
    ),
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
RELEASE, TRACKER, MUSA, OHBA = EXAMPLES

TEMPLATES = (
    Example("One row for each bug", "template-bugs.csv", "Only the first column is needed."),
    Example(
        "Counts for each week", "template-counts.csv", "Only the first two columns are needed."
    ),
)
