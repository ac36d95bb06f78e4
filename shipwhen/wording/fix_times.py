"""The fix-time paper's model of the backlog, in words."""

from __future__ import annotations

from reliability_core.messages import say
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.backlog import SURE, BacklogStudy
from shipwhen.wording import what_if
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import capital, chance, whole
from shipwhen.wording.verdict import Figure


def _at_release(study: BacklogStudy) -> str:
    analysis = study.scenario.analysis
    if study.release == analysis.now:
        return "now"
    clock = Clock(analysis.history)
    if analysis.planned is None and study.independent.reason == "unreachable":
        return f"{clock.on(study.release)}, when the target rate is still not met"
    which = "cheapest" if analysis.planned is None else "planned"
    return f"at the {which} release, {clock.when(study.release)}"


def headline(study: BacklogStudy) -> str:
    analysis, still_open = study.scenario.analysis, float(study.backlog.open(study.release))
    counted = analysis.history.fixes is not None and study.release == analysis.now
    amount = f"{round(still_open):,}" if counted else f"about {whole(still_open)}"
    one = round(still_open) == 1
    bugs = "known bug" if one else "known bugs"
    if still_open < 0.5:
        amount = "no" if counted else "probably no"
    verb = "will be" if study.release > analysis.now else "is" if one else "are"
    sentence = f"{amount} {bugs} {verb} unfixed {_at_release(study)}."
    if counted or analysis.evidence.fix_estimate is not None:
        return capital(sentence)
    return f"If a fix takes {Clock(analysis.history).length(study.fix_times.mean, 3)}, {sentence}"


def detail(study: BacklogStudy) -> str:
    clock, cleared = Clock(study.scenario.analysis.history), study.cleared
    parts = [f"The chance of an empty backlog at release is {chance(study.clearing[1][0])}."]
    if cleared is None:
        parts.append("At the pace so far, some would stay open for a very long time.")
    elif cleared > study.release:
        parts.append(f"At this pace of fixing, it reaches {SURE:.0%} {clock.on(cleared)}.")
    return " ".join([*parts, effect(study)])


def effect(study: BacklogStudy) -> str:
    scenario, dependence = study.scenario, study.fix_times.dependence
    if not dependence:
        return "If late bugs take as long to fix as early ones, fixing time does not move the date."
    start = f"Late bugs take {'longer' if dependence > 0 else 'less time'} to fix"
    with_it, without = (what_if.release(scenario, d) for d in (study.decision, study.independent))
    if with_it == without:
        return f"{start}, but that does not move the cheapest release."
    return f"{start}, which moves the cheapest release from {without} to {with_it}."


def undated() -> str:
    return say(
        "This data has no dates, so this is a model. Dates, with a status or the bugs fixed, would "
        "give a tested forecast of the open bugs."
    )


def _signed(value: float) -> str:
    return f"{'−' * bool(value < 0)}{abs(value):.2f}"


def source(analysis: Analysis) -> str:
    """Where the fixing times come from."""
    estimate, given = analysis.evidence.fix_estimate, analysis.assumptions
    if estimate is None:
        why = analysis.evidence.why_no_fix_estimate
        if analysis.project.history is None or why is None:
            return ""
        fixing = (
            "The fixing time is yours." if given.fix_mean else "The fixing time is a placeholder."
        )
        modelled = " The open bugs are modelled, not counted." * (analysis.history.fixes is None)
        return f"{why.worded()} {fixing}{modelled}"
    low, high = estimate.dependence_range
    fitted = estimate.fix_times
    text = (
        f"From {estimate.fixed:,} fixed bugs and {estimate.still_open:,} open: fixing times are "
        f"{fitted.distribution}, with a dependence of {_signed(fitted.dependence)} (95% interval "
        f"{_signed(low)} to {_signed(high)})."
    )
    if abs(fitted.dependence) == 1:
        text += " That is the most that this model can express, so the true link may be stronger."
    elif low < 0 < high:
        text += " It could be chance."
    if given.fix_mean is not None or given.fix_dependence is not None:
        text += " Your own settings are used in its place."
    return text


def figures(study: BacklogStudy) -> list[Figure]:
    scenario, times = study.scenario, study.fix_times
    clock = Clock(scenario.analysis.history)
    counted = scenario.analysis.history.fixes is not None
    now, then = (float(study.backlog.open(t)) for t in (scenario.now, study.release))
    found = [
        (
            f"{round(now):,}" if counted else whole(now),
            "Open now",
            "counted" if counted else "modelled",
        ),
        (whole(then), "Open at release", clock.when(study.release, short=True)),
        (
            clock.length(times.median),
            "Typical time to fix",
            "half take longer",
        ),
    ]
    return found if scenario.now else found[1:]
