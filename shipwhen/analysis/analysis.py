"""A project's evidence, joined to its assumptions."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date
from functools import partial

import reliability_core as rc
from reliability_core.caching import cached_property
from reliability_core.readiness.criteria import Criterion
from reliability_core.readiness.joint import joint_verdict
from reliability_core.readiness.names import PAID_OFF
from reliability_core.scope import compact_date
from shipwhen.analysis.criteria import switched_on
from shipwhen.analysis.evidence import Evidence
from shipwhen.project.assumptions import LARGEST, YEN, Assumptions
from shipwhen.project.project import Project

_PLACEHOLDER_FIX = 500.0
_PLACEHOLDER_FIELD = 5000.0
_YEN_TO_THE_DOLLAR = 100.0
# The placeholder for testing stops at this share of the average rate so far. Tying it to the
# data keeps the answer the same in every unit of time.
_PLACEHOLDER_SHARE = 0.25

_NOTHING = rc.FaultHistory.from_times([], end=1.0)


@dataclass(frozen=True, eq=False)
class Analysis:
    project: Project
    evidence: Evidence

    @classmethod
    def of(cls, project: Project, earlier: Analysis | None = None) -> Analysis:
        """The analysis of `project`, which keeps what `earlier` knows of the same history."""
        history = project.history or _NOTHING
        known = earlier is not None and earlier.history is history
        return cls(project, earlier.evidence if earlier and known else Evidence(history))

    @property
    def history(self) -> rc.FaultHistory:
        return self.evidence.history

    @property
    def assumptions(self) -> Assumptions:
        return self.project.assumptions

    @cached_property
    def tracker(self) -> rc.Bugs | None:
        """The bugs of every version, as of now, with the user's word on what is serious."""
        bugs, end = self.project.bugs, self.project.choices.scope().end
        if bugs is None:
            return None
        if isinstance(end, date):
            bugs = self.evidence.remember("tracker", partial(bugs.as_of, end))
        return self._graded(bugs)

    @cached_property
    def bugs(self) -> rc.Bugs | None:
        """Those of this release, the ones from before its start included."""
        if (bugs := self.project.bugs) is None:
            return None
        scope = self.project.choices.scope()
        return self._graded(self.evidence.remember("bugs", partial(bugs.within, scope)))

    def _graded(self, bugs: rc.Bugs) -> rc.Bugs:
        serious = self.assumptions.serious
        return bugs if serious is None else replace(bugs, serious_values=serious)

    @cached_property
    def placeholder_costs(self) -> dict[str, float]:
        average = max(self.history.total, 1) / self.history.end
        # Beside a real cost in yen, a bug priced in dollars would make any testing a loss.
        scale = _YEN_TO_THE_DOLLAR if self.assumptions.currency in YEN else 1.0
        fix, field = scale * _PLACEHOLDER_FIX, scale * _PLACEHOLDER_FIELD
        testing = _PLACEHOLDER_SHARE * average * (field - fix)
        return {"testing_cost": testing, "fix_cost": fix, "field_cost": field}

    @property
    def placeholders(self) -> list[str]:
        """The costs that the user has not given."""
        return [name for name in self.placeholder_costs if getattr(self.assumptions, name) is None]

    @property
    def rests_on_placeholders(self) -> bool:
        """Whether there is a verdict, and placeholder costs help to decide it."""
        given = self.assumptions
        decided = given.stop_rate is not None or PAID_OFF in given.skipped
        return bool(self.placeholders) and self.evidence.enough and not decided

    @cached_property
    def costs(self) -> rc.Costs:
        given = self.assumptions
        testing, fix, field = (
            placeholder if name in self.placeholders else getattr(given, name)
            for name, placeholder in self.placeholder_costs.items()
        )
        if given.stop_rate is not None and given.testing_cost is None:
            testing = min(given.stop_rate * max(field - fix, 0.0), LARGEST)
        return rc.Costs(testing, fix, field, given.delay_cost, given.fixed_cost)

    def time_of(self, when: float | date | str | None) -> float | None:
        """None also for a date where the history has none."""
        calendar = self.history.calendar
        if calendar is not None:
            # A saved project may hold 20270115, as may one whose file was read after the flag.
            when = compact_date(when) or when
        if not isinstance(when, date):
            return None if isinstance(when, str) else when
        return None if calendar is None else max(calendar.time_of(when), 0.0)

    @property
    def now(self) -> float:
        return 0.0 if self.project.history is None else self.history.end

    @property
    def planned(self) -> float | None:
        return self.time_of(self.assumptions.planned)

    @property
    def support_end(self) -> float | None:
        """The end of support that the user gave, unless it has already passed."""
        end = self.time_of(self.assumptions.support_end)
        return end if end is not None and end > self.now else None

    @cached_property
    def criteria(self) -> list[Criterion]:
        return switched_on(self)

    @cached_property
    def verdict(self) -> rc.Verdict:
        """By all the criteria."""
        if self.project.history is None:
            return self.cost_verdict
        return joint_verdict(self.history, self.cost_verdict, self.criteria, self.planned)

    @cached_property
    def cost_verdict(self) -> rc.Verdict:
        """By whether testing has paid off, and nothing else."""
        return rc.verdict(
            self.evidence.forecast,
            self.costs,
            self.support_end,
            self.assumptions.target_rate,
            self.planned,
        )

    @cached_property
    def earlier_verdicts(self) -> list[tuple[float, rc.Verdict]]:
        """What these assumptions would have advised on each earlier date, and advise now."""
        target = self.assumptions.target_rate
        earlier = [
            (each.time, rc.verdict(each.forecast, self.costs, self.support_end, target))
            for each in self.evidence.track_record
        ]
        return [*earlier, (self.history.end, self.cost_verdict)]
