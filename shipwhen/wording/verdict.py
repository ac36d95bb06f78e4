"""The verdict in sentences and key figures."""

from __future__ import annotations

import math
from datetime import date

from reliability_core import AfterRelease, Verdict
from reliability_core.forecasting.outlook import LEAST_FAULTS, LEAST_PERIODS
from reliability_core.messages import Message, say, say_n, sentences
from reliability_core.readiness.names import NAMES, PAID_OFF
from shipwhen.analysis import releases, updates
from shipwhen.analysis.analysis import Analysis
from shipwhen.wording import criteria, lulls
from shipwhen.wording import releases as release_words
from shipwhen.wording.clock import Clock, day
from shipwhen.wording.numbers import chance, money, number, whole

#: A key figure: its value, its label, and a note.
Figure = tuple[str, str, str]


def headline(analysis: Analysis) -> str:
    verdict = analysis.verdict
    if analysis.project.history is None:
        return say("There is no data yet.")
    if verdict.why == "no-criteria":
        return say("There is no verdict: no criterion that this data can judge is switched on.")
    if releases.asks_version(analysis):
        return release_words.question(analysis)
    if found := _leading_outlook(analysis):
        return sentences(_serious_now(analysis), release_words.expectation(found))
    if verdict.kind == "too-little-data":
        return sentences(say("Too early to say."), *_obstacles(analysis)[:1])
    several = len([each for each in analysis.criteria if each.met is not None]) > 1
    if verdict.kind == "ship" and (several or verdict.why == "criteria"):
        return (
            say("Ship now: every criterion that can be judged is met.")
            if any(each.met is None for each in analysis.criteria)
            else say("Ship now: every criterion is met.")
        )
    if verdict.kind == "ship":
        return say("Ship now: more testing would cost more than it saves.")
    if verdict.lull:
        return lulls.question(analysis).worded()
    if verdict.time is None:
        return _undated(analysis)
    dates = {"when": Clock(analysis.history).when(verdict.time), "range": date_range(analysis)}
    if verdict.open_ended:
        return say("Keep testing, but the date is wide open (80% range: {range}).", **dates)
    if verdict.why in NAMES:
        start = say("Not yet: ready about {when} (80% range: {range}).", **dates)
    else:
        start = say("Keep testing until about {when} (80% range: {range}).", **dates)
    named = several or verdict.why in NAMES
    return sentences(start, criteria.holding_back(verdict.why) if named else "")


def _leading_outlook(analysis: Analysis) -> AfterRelease | None:
    """Where new bugs give a tracker's release no date, the verdict leads with what can be said."""
    leads = releases.is_unslowed(analysis) and releases.is_shown(analysis)
    if leads and releases.chosen(analysis) and analysis.verdict.kind != "too-little-data":
        return releases.outlook(analysis)
    return None


def _serious_now(analysis: Analysis) -> str:
    serious = next((each for each in analysis.criteria if each.name == "serious-open"), None)
    if serious is None or not serious.known:
        return ""
    if serious.value:
        return say_n(
            "{n} serious bug is still open.", "{n} serious bugs are still open.", serious.value
        )
    if criteria.known_issues(analysis):
        return say("No serious bug is open, but for the known issues.")
    return say("No serious bug is open.")


def _unslowed(analysis: Analysis, found: AfterRelease) -> list[str]:
    start = say(
        "This is not yet a “ship”: new bugs have not slowed enough to give a date. If you develop "
        "until release day, they will not, and the other criteria are the ones to go by."
    )
    use = say(
        "Plan support by the bugs after release. The chart’s forecast only guesses what more "
        "testing would find."
    )
    return [release_words.basis(analysis, found), start, use if not found.days_seen else ""]


def _undated(analysis: Analysis) -> str:
    why = analysis.verdict.why
    if why in NAMES:
        start = say("Don’t ship yet, and don’t promise a date.")
        return sentences(start, criteria.obstacle(analysis, why))
    return {
        "not-slowing": say("Don’t ship yet, and don’t promise a date: bugs are not slowing."),
        "too-slow": say(
            "Don’t ship yet, and don’t promise a date: bugs are slowing too gradually."
        ),
        "target-out-of-reach": say(
            "Don’t ship yet, and don’t promise a date: the target rate is out of reach."
        ),
    }[why]


def _obstacles(analysis: Analysis) -> list[str]:
    unmet = [each.name for each in analysis.criteria if each.met is False]
    return [criteria.obstacle(analysis, name) for name in unmet if name != PAID_OFF]


def advice(verdict: Verdict, clock: Clock) -> str:
    """The verdict in two or three words."""
    if verdict.open_ended:
        return say("wide open")
    if verdict.kind == "wait" and verdict.time is not None:
        return clock.when(verdict.time, short=True)
    return say("ship") if verdict.kind == "ship" else say("no date")


def date_range(analysis: Analysis, short: bool = False) -> str:
    verdict, clock = analysis.verdict, Clock(analysis.history)
    assert verdict.time_range is not None
    low, high = verdict.time_range
    if math.isfinite(high) and low > analysis.history.end:
        return clock.between(low, high, short)
    first = say("now") if low <= analysis.history.end else clock.when(low, short)
    if math.isfinite(high):
        return say("{first} to {last}", first=first, last=clock.when(high, short))
    return say("{first} to no end in sight", first=first)


def detail(analysis: Analysis) -> str:
    """Why, and what follows from it."""
    verdict = analysis.verdict
    if verdict.why == "no-criteria":
        return say("Switch one on, or bring the data that it needs.")
    if verdict.kind == "too-little-data":
        return shortage(analysis).worded()
    said = headline(analysis)
    parts = [each for each in _obstacles(analysis) if each not in said]
    if verdict.lull:
        return sentences(lulls.reason(analysis).worded(), *parts)
    if releases.asks_version(analysis):
        return release_words.choice(analysis).worded()
    if found := _leading_outlook(analysis):
        return sentences(*_unslowed(analysis, found), *parts, movement(analysis))
    parts = [_way_out(analysis), *parts, _together(analysis)]
    if PAID_OFF not in analysis.assumptions.skipped:
        parts += [_rates(analysis), _left(analysis), _no_date(analysis)]
    elif releases.is_shown(analysis) and (found := releases.outlook(analysis)):
        parts += [release_words.expectation(found), release_words.basis(analysis, found)]
    return sentences(*parts, movement(analysis), plan(analysis), target(analysis))


def _together(analysis: Analysis) -> str:
    """Why the date is later than any in the checklist."""
    verdict, clock = analysis.verdict, Clock(analysis.history)
    latest = max(each.time or 0.0 for each in analysis.criteria)
    if verdict.time is None or verdict.open_ended or clock.when(latest) == clock.when(verdict.time):
        return ""
    return say("Meeting every criterion on the same day takes longer than meeting each.")


def _way_out(analysis: Analysis) -> str:
    """What to do where a criterion other than the first has no date."""
    why = analysis.verdict.why
    if analysis.verdict.kind != "no-date" or why not in NAMES:
        return ""
    if not next(each for each in analysis.criteria if each.name == why).known:
        return say(
            "You asked for it, so it counts as not met: {cure}.",
            cure=criteria.missing(analysis, why),
        )
    if why == "nothing-rising":
        return say("Find out why, and look again when it has turned down.")
    if why == "after-release":
        return sentences(
            release_words.no_promise(), say("Cut the scope, plan more support, or raise the limit.")
        )
    if why == "tests-run":
        return say("At the recent pace they will not be done. Unblock them, or cut the plan.")
    return say(
        "At the pace of fixing so far, they will not clear within a year. Fix them first, or "
        "accept some as known issues."
    )


def shortage(analysis: Analysis) -> Message:
    """Why there is no forecast."""
    history = analysis.history
    if analysis.project.history is None:
        return Message(
            "bring-data",
            "Bring an export of your bug tracker, or pick an example, on the Data page.",
        )
    if analysis.verdict.why == "few-faults":
        return Message(
            "verdict-needs-bugs",
            "A forecast needs at least {least} bugs, and this data has {found}.\n"
            "So few bugs may mean good software or little testing, and the data cannot tell "
            "which. Check that no filter leaves bugs out, or test further and come back.",
            least=LEAST_FAULTS,
            found=history.total,
        )
    if history.exact:
        return Message(
            "verdict-needs-times",
            "A forecast needs at least {least} different failure times, and this data has "
            "{found}.\nBring finer data, such as the date of each bug, or test further and come "
            "back.",
            least=LEAST_PERIODS,
            found=history.times.size,
        )
    return Message(
        "verdict-needs-periods",
        "A forecast needs at least {least} periods, and this data has {found}.\n"
        "Bring finer data, such as the date of each bug, or test further and come back.",
        least=LEAST_PERIODS,
        found=history.times.size,
    )


def _rates(analysis: Analysis) -> str:
    verdict, clock = analysis.cost_verdict, Clock(analysis.history)
    assert verdict.rate is not None and verdict.break_even_rate is not None
    rate, limit = verdict.rate, verdict.break_even_rate
    rule = {"rate": clock.rate(rate), "limit": clock.rate(limit)}
    if math.isinf(limit):
        return say(
            "Bugs arrive at {rate}. A fix after release costs no more than one now, so testing "
            "never pays.",
            **rule,
        )
    if limit == 0:
        return say(
            "Bugs arrive at {rate}. With testing free, it pays for as long as it finds anything.",
            **rule,
        )
    plain = rate > limit or (verdict.kind == "ship" and verdict.slowing)
    if plain and analysis.rests_on_placeholders:
        return say(
            "Bugs arrive at {rate}. Until you set your own, the rule is to test until they slow "
            "to {limit}.",
            **rule,
        )
    if plain and analysis.assumptions.stop_rate:
        return say(
            "Bugs arrive at {rate}. Your rule is to test until they slow to {limit}.", **rule
        )
    rule["limit"] = number(limit * clock.rate_scale)
    if rate > limit:
        return say("Bugs arrive at {rate}; testing pays while that is above {limit}.", **rule)
    if verdict.kind == "ship" and not verdict.slowing:
        return say(
            "Bugs are not slowing, but at {rate} they are already below the {limit} at which "
            "testing pays.",
            **rule,
        )
    below = say("Bugs arrive at {rate}, below the {limit} at which testing pays.", **rule)
    if verdict.kind == "ship" or verdict.why.startswith("target"):
        return below
    return sentences(below, say("It may rise again."))


def _left(analysis: Analysis) -> str:
    verdict, clock = analysis.verdict, Clock(analysis.history)
    left = verdict.faults_left
    assert left is not None and verdict.life is not None
    amount = say(
        "about {middle} ({low} to {high})",
        middle=whole(left.middle),
        low=whole(left.low),
        high=whole(left.high),
    )
    if not left.middle:
        amount = say(
            "probably none ({most} at most, 19 times in 20)", most=whole(max(left.high, 1))
        )
    if releases.is_shown(analysis):
        return say(
            "More testing would find {amount} in the next {gap}: use that to decide when to stop. "
            "To plan support, use the bugs after release.",
            amount=amount,
            gap=clock.gap(analysis.history.end, verdict.life),
        )
    return say(
        "Shipping now would leave {amount} for customers to find in the next {gap}.",
        amount=amount,
        gap=clock.gap(analysis.history.end, verdict.life),
    )


def _no_date(analysis: Analysis) -> str:
    verdict, clock = analysis.cost_verdict, Clock(analysis.history)
    if verdict.kind != "no-date" or verdict.life is None:
        return ""
    horizon = analysis.evidence.forecast.horizon
    limit = min(verdict.life, horizon)
    edge = say("when support ends") if verdict.life < horizon else say("as far as the data can see")
    return {
        "not-slowing": say(
            "Until the rate has turned down, any date would be a guess. Check that the data "
            "covers one release only, freeze its scope, and come back with newer data."
        ),
        "too-slow": say(
            "Testing will probably still pay {on}, {edge}. Check the costs, strengthen testing, "
            "or come back with newer data.",
            on=clock.on(limit),
            edge=edge,
        ),
        "target-out-of-reach": say(
            "The target is not expected to be met by {when}, {edge}. Ease the target, strengthen "
            "testing, or come back with newer data.",
            when=clock.when(limit),
            edge=edge,
        ),
    }[verdict.why]


def movement(analysis: Analysis) -> str:
    """How the advice has changed since the export before this one."""
    earlier, verdict, clock = (
        updates.last_advice(analysis),
        analysis.verdict,
        Clock(analysis.history),
    )
    if earlier is None:
        return ""

    def said(when: float | date) -> str:
        return day(when) if isinstance(when, date) else clock.when(when)

    then = said(earlier.as_of)
    if earlier.kind == "ship":
        return say("With the data up to {then}, the advice was to ship.", then=then)
    if earlier.release is None:
        return say("With the data up to {then}, there was no date.", then=then)
    dates = {"then": then, "advice": said(earlier.release)}
    before = analysis.time_of(earlier.release)
    if verdict.time is None or verdict.open_ended or before is None:
        return say("With the data up to {then}, the advice was {advice}.", **dates)
    if clock.when(before) == clock.when(verdict.time):
        return say(
            "With the data up to {then}, the advice was {advice}: the date has not moved.", **dates
        )
    gap = clock.gap(before, verdict.time)
    if verdict.time > before:
        return say(
            "With the data up to {then}, the advice was {advice}: the date has moved {gap} later.",
            gap=gap,
            **dates,
        )
    return say(
        "With the data up to {then}, the advice was {advice}: the date has moved {gap} earlier.",
        gap=gap,
        **dates,
    )


def plan(analysis: Analysis) -> str:
    planned, clock = analysis.verdict.planned, Clock(analysis.history)
    if planned is None:
        return ""
    odds = {"when": clock.when(planned.time), "chance": chance(planned.late_enough)}
    start = say("The chance that the planned release, {when}, is late enough is {chance}.", **odds)
    verdict = analysis.verdict
    if verdict.time is None or verdict.open_ended or verdict.time != analysis.cost_verdict.time:
        return start
    amount = money(abs(planned.extra_cost), analysis.assumptions.currency, 2)
    if planned.extra_cost < 0:
        return sentences(
            start,
            say("It costs {amount} less than the advice, but misses the target.", amount=amount),
        )
    return say(
        "The chance that the planned release, {when}, is late enough is {chance}, and it costs "
        "{amount} more than the best date.",
        amount=amount,
        **odds,
    )


def target(analysis: Analysis) -> str:
    verdict, clock = analysis.verdict, Clock(analysis.history)
    goal = analysis.assumptions.target_rate
    if goal is None or verdict.chance_on_target is None:
        return ""
    verdict = analysis.cost_verdict
    assert verdict.chance_on_target is not None
    odds = {"rate": clock.rate(goal), "chance": chance(verdict.chance_on_target)}
    if verdict.planned:
        said = say(
            "The chance of meeting the target of {rate} by the planned release is {chance}.", **odds
        )
    elif verdict.kind == "ship":
        said = say("The chance of meeting the target of {rate} by now is {chance}.", **odds)
    elif verdict.time == analysis.verdict.time:
        said = say("The chance of meeting the target of {rate} by then is {chance}.", **odds)
    else:
        when = clock.when(verdict.time or 0.0)
        said = say(
            "The chance of meeting the target of {rate} by {when} is {chance}.", when=when, **odds
        )
    sets = say("The target sets this date.") if analysis.verdict.why == "target" else ""
    return sentences(sets, said)


def as_of(analysis: Analysis) -> str:
    history = analysis.history
    if analysis.project.history is None:
        return ""
    if analysis.project.link is not None and analysis.project.choices.end is None:
        return say(
            "“Now” is {now}, when the bugs were fetched.", now=Clock(history).when(history.end)
        )
    return say("“Now” is {now}, where the data ends.", now=Clock(history).when(history.end))
