"""Assumptions are kept in the history's unit of time, so a new history needs them restated."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from reliability_core import FaultHistory
from reliability_core.calendar import Calendar
from reliability_core.messages import Message
from shipwhen.project.assumptions import LARGEST, Assumptions

#: The power of time in each amount: −1 is "for one unit of time", and 1 a length.
_POWERS = {
    "testing_cost": -1,
    "testing_cost_after": -1,
    "target_rate": -1,
    "stop_rate": -1,
    "fix_mean": 1,
    "warranty_length": 1,
    "warranty_spread": 1,
}
_CURVE_POWERS = {"rate": -1, "initial_intensity": -1, "scale": 1, "peak": 1, "width": 1}
_TIMES = ("planned", "support_end", "change_point")
_NAMES = {
    "testing_cost": Message("assumed-testing-cost", "the cost of testing"),
    "testing_cost_after": Message("assumed-testing-cost-after", "the cost of stronger testing"),
    "target_rate": Message("assumed-target-rate", "the target rate"),
    "stop_rate": Message("assumed-stop-rate", "the rate at which testing stops"),
    "fix_mean": Message("assumed-fix-mean", "the mean time to fix a bug"),
    "warranty_length": Message("assumed-warranty-length", "the length of the warranty"),
    "warranty_spread": Message("assumed-warranty-spread", "the warranty’s give or take"),
    "planned": Message("assumed-planned", "the planned release"),
    "support_end": Message("assumed-support-end", "the end of support"),
    "change_point": Message("assumed-change-point", "the change of pace"),
}

#: An assumption's name, its new value, and the clause that tells of it.
Change = tuple[str, Any, Message]


def week(calendar: Calendar) -> float:
    """The units of time in an ordinary week: one with no holiday or pause, at the planned pace."""
    return (7 - len(set(calendar.days_off))) * (calendar.effort_per_day or 1.0)


def carried_over(
    assumptions: Assumptions, old: FaultHistory, new: FaultHistory
) -> tuple[Assumptions, list[Message]]:
    """What was assumed of `old`, restated to mean the same of `new`, and what to tell the user.

    A week costs and holds what it did, and a time becomes its date. Data with no dates gives
    nothing to convert by, so the assumptions stay, with a warning if the unit is another.
    """
    before, after = old.calendar, new.calendar
    if before is None or after is None:
        unsure = old.unit != new.unit and _depends_on_time(assumptions)
        return assumptions, [_check_these(old, new)] if unsure else []
    # An hour of effort is the same hour, however many are planned for a day.
    same_effort = bool(before.effort_per_day and after.effort_per_day) and old.unit == new.unit
    stretch = 1.0 if same_effort else week(after) / week(before)
    changes: list[Change] = []
    if stretch != 1:
        changes += _amounts(assumptions, stretch, old.unit, new.unit)
        changes += _typed_curve(assumptions, stretch)
    if before != after:
        changes += _dates(assumptions, before)
    if not (same_effort and before.start == after.start):
        changes += _delay(assumptions, old, new, stretch)
    said = list(_left_alone(assumptions, stretch, before, after))
    if changes:
        restated = Message(
            "assumptions-restated",
            "Time is now counted another way, so these were restated to mean the same: "
            "{changes:;}.",
            changes=[clause for _, _, clause in changes],
        )
        said.insert(0, restated)
    return assumptions.changed(**{name: value for name, value, _ in changes}), said


def _amounts(given: Assumptions, stretch: float, was: str, unit: str) -> Iterator[Change]:
    for name, power in _POWERS.items():
        if not (value := getattr(given, name)):
            continue
        restated = _scaled(value, stretch**power)
        named: dict[str, Any] = {"old": _shown(value), "new": _shown(restated), "was": was}
        if power < 0:
            clause = Message(
                "restated-amount",
                "{what}, from {old:,.15g} for one {was} to {new:,.15g} for one {unit}",
                what=_NAMES[name],
                unit=unit,
                **named,
            )
        else:
            clause = Message(
                "restated-length",
                "{what}, from {old:,.15g} by the {was} to {new:,.15g} by the {unit}",
                what=_NAMES[name],
                unit=unit,
                **named,
            )
        yield name, restated, clause


def _typed_curve(given: Assumptions, stretch: float) -> Iterator[Change]:
    restated = {
        name: _scaled(value, stretch ** _CURVE_POWERS[name])
        for name, value in given.typed_params.items()
        if name in _CURVE_POWERS
    }
    if restated:
        values = [
            Message("restated-parameter", "{name} {value:,.15g}", name=name, value=_shown(value))
            for name, value in restated.items()
        ]
        clause = Message("restated-curve", "the curve typed in, to {values}", values=values)
        yield "typed_params", given.typed_params | restated, clause


def _dates(given: Assumptions, before: Calendar) -> Iterator[Change]:
    for name in _TIMES:
        if isinstance(time := getattr(given, name), float):
            day = before.date_of(time)
            clause = Message(
                "restated-time",
                "{what}, from time {time:,.15g} to {day}",
                what=_NAMES[name],
                time=_shown(time),
                day=day,
            )
            yield name, day, clause


def _delay(
    given: Assumptions, old: FaultHistory, new: FaultHistory, stretch: float
) -> Iterator[Change]:
    """Delay costs d·T², so one unit later costs 2·d·T. That price is kept, as of now.

    Where "now" moves too, the later one counts: both calendars have begun by then, and the way
    back goes by the same day.
    """
    before, after = old.calendar, new.calendar
    assert before is not None and after is not None
    day = max(before.date_of(old.end), after.date_of(new.end))
    was, becomes = before.time_of(day), after.time_of(day)
    if not given.delay_cost or min(was, becomes) <= 0 or math.isclose(was, becomes * stretch):
        return
    clause = Message(
        "restated-delay",
        "the cost of delay, so that being one calendar day later still costs {price:,.15g} as of "
        "{day}",
        price=_shown(2 * given.delay_cost * was * week(before) / 7),
        day=day,
    )
    yield "delay_cost", _scaled(given.delay_cost, was / (becomes * stretch)), clause


def _left_alone(
    given: Assumptions, stretch: float, before: Calendar, after: Calendar
) -> Iterator[Message]:
    if given.curve == "typed" and before.start != after.start:
        yield Message(
            "typed-curve-moved",
            "The curve typed in begins with testing, so it now begins on {start}, not {was}.\n"
            "Check that it still applies.",
            start=after.start,
            was=before.start,
        )
    if given.pay_for_fix_time and stretch != 1:
        yield Message(
            "fix-costs-kept",
            "The two fix costs were not restated, because the verdict takes them for one bug.\n"
            "Check them on the Fix backlog page, where they are for one unit of fixing time.",
        )


def _depends_on_time(given: Assumptions) -> bool:
    return (
        any(getattr(given, name) for name in (*_POWERS, "delay_cost"))
        or any(isinstance(getattr(given, name), float) for name in _TIMES)
        or any(name in _CURVE_POWERS for name in given.typed_params)
    )


def _check_these(old: FaultHistory, new: FaultHistory) -> Message:
    return Message(
        "unit-changed",
        "One unit of time is now a {unit}, and was a {was}.\nCheck the cost of testing, and any "
        "other assumption that depends on time.",
        unit=new.unit,
        was=old.unit,
    )


def _scaled(value: float, factor: float) -> float:
    """Less the last bits of rounding, so that a typed number comes back as it was typed."""
    exact = min(max(value * factor, -LARGEST), LARGEST)
    tidy = float(f"{exact:.12g}")
    return tidy if math.isclose(tidy, exact, rel_tol=1e-14) else exact


def _shown(value: float) -> float:
    return float(f"{value:.5g}")
