"""One release under study."""

from __future__ import annotations

from dataclasses import dataclass, field
from datetime import date

from reliability_core import Bugs, FaultHistory
from reliability_core.dated_counts import DatedCounts
from reliability_core.policies.verdict import Kind
from reliability_core.reading import ImportChoices
from shipwhen.project.assumptions import Assumptions, Settings, When


class EarlierAdvice(Settings):
    """What the verdict was before a newer export replaced the data."""

    as_of: When
    kind: Kind
    release: When | None


@dataclass(frozen=True, eq=False)
class Project:
    history: FaultHistory | None = None
    #: The name of the file, or of the example, that the history came from.
    source: str = ""
    choices: ImportChoices = field(default_factory=ImportChoices)
    assumptions: Assumptions = field(default_factory=Assumptions)
    #: What the user calls it, if they have said.
    name: str = ""
    #: The PDF's sections, by name. None is all of them.
    sections: tuple[str, ...] | None = None
    earlier: EarlierAdvice | None = None
    #: Every report in the file, where it is a bug list. `history` is what `choices` make of them.
    bugs: Bugs | None = None
    #: The counts of tests from a second file or a typed table.
    tests: DatedCounts | None = None

    @property
    def release_days(self) -> dict[str, date]:
        return self.assumptions.released

    @property
    def title(self) -> str:
        kept = (self.choices.where or {}).values()
        values = [each if isinstance(each, str) else ", ".join(each) for each in kept]
        return self.name or " · ".join([self.source or "No data", *values])
