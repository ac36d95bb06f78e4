"""Charts of the open bugs, past and forecast."""

from __future__ import annotations

from datetime import timedelta

import numpy as np

from reliability_core.messages import say, say_n
from reliability_core.readiness.clearing import TESTED_DAYS, Clearing
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.fixing import Outlook, reach
from shipwhen.analysis.open_bugs import clearing, open_by_severity
from shipwhen.analysis.past_backlog import past
from shipwhen.charts.marks import Band, Chart, Line, Mark, Points, Rule, Span
from shipwhen.wording.backlog import severity

_STEPS = 31
_LEAST_DAYS = 30
# Gravest first, from warm to cool.
_TONES = ("series-4", "series-1", "series-0", "series-2", "series-3", "series-7")


def _days_ahead(outlook: Outlook, forecast: Clearing) -> int:
    """Far enough to show the likely date and the planned one."""
    days = [(day - forecast.now).days for day in (outlook.dates[1], outlook.planned_ahead) if day]
    least = _LEAST_DAYS if outlook.dates[1] else TESTED_DAYS
    return min(max(least, round(1.15 * max(days, default=0))), reach(forecast))


def _moment(day: object) -> np.datetime64:
    return np.datetime64(str(day), "s")


def _series(outlook: Outlook, serious: bool, ahead: int, band: str) -> list[Mark]:
    """One kind of bug: so far, and with its 80% range ahead."""
    analysis = outlook.analysis
    forecast, so_far = clearing(analysis, serious), past(analysis)
    if forecast is None:
        return []
    label, tone = (say("Serious"), "alarm") if serious else (say("All"), "forecast")
    days = np.unique(np.linspace(0, ahead, _STEPS).round().astype(int))
    places = _moment(forecast.now) + days.astype("timedelta64[D]")
    low, middle, high = np.quantile(forecast.paths[:, days], (0.1, 0.5, 0.9), axis=0)
    counts = None if so_far is None else so_far.serious if serious else so_far.all
    return [
        Band(places, low, high, band, tone),
        Line(places, middle, "", tone, dash=True),
        Points(places[:1], [forecast.open_now], label, tone)
        if so_far is None or counts is None
        else Line(so_far.days.astype("datetime64[s]"), counts, label, tone),
    ]


def _chart(outlook: Outlook, title: str, kinds: list[bool], *more: Mark) -> Chart | None:
    if (forecast := outlook.clearing) is None:
        return None
    ahead, marks = _days_ahead(outlook, forecast), list[Mark]()
    if ahead > TESTED_DAYS:
        start, end = (_moment(forecast.now + timedelta(days)) for days in (TESTED_DAYS, ahead))
        marks.append(Span(start, end, say("Not tested")))
    for serious in kinds:
        marks += _series(outlook, serious, ahead, say("80% range") if serious == kinds[0] else "")
    # A wide range may run off the top, so that the past stays readable.
    lines = max(float(np.max(mark.y)) for mark in marks if isinstance(mark, Line | Points))
    bands = max(float(np.max(mark.high)) for mark in marks if isinstance(mark, Band))
    top = 1.08 * max(min(max(lines, bands), 2 * lines), outlook.limit * bool(more), 4)
    marks += [*more, Rule(_moment(forecast.now), say("Now"))]
    if outlook.planned_ahead is not None:
        marks.append(Rule(_moment(outlook.planned_ahead), say("Planned"), "planned"))
    return Chart(title, say("Date"), say("Open bugs"), marks, y_range=(0, top))


def open_bugs(analysis: Analysis) -> Chart | None:
    """All open bugs and the serious ones. None where the data does not say what is open."""
    outlook = Outlook(analysis)
    n = outlook.all_open
    if not outlook.serious:
        return _chart(outlook, say_n("{n} bug is open", "{n} bugs are open", n), [False])
    title = say_n(
        "{n} bug is open: {serious} serious",
        "{n} bugs are open: {serious} serious",
        n,
        serious=outlook.open_now,
    )
    if outlook.accepted:
        title = say("{title}, and {n} more accepted", title=title, n=outlook.accepted)
    return _chart(outlook, title, [False, True])


def serious_bugs(analysis: Analysis) -> Chart | None:
    """The serious ones alone, which are too few to read beside the rest."""
    outlook = Outlook(analysis)
    if not outlook.serious:
        return None
    limit, day = outlook.limit, outlook.dates[1]
    if outlook.met:
        title = say("Serious bugs are within the limit of {limit} now", limit=limit)
    elif day is None:
        title = say("Serious bugs are not likely to be down to {limit} within a year", limit=limit)
    elif outlook.passing is not None:
        title = say("Serious bugs may dip to {limit}, but new ones keep coming", limit=limit)
    else:
        title = say(
            "Serious bugs should first be down to {limit} about {day}", limit=limit, day=day
        )
    rules = [Rule(limit, say("Limit"), "good", horizontal=True)] if limit else []
    return _chart(outlook, title, [True], *rules)


def by_severity(analysis: Analysis) -> Chart | None:
    """The past of each severity that has a bug open now."""
    so_far, counts = past(analysis), open_by_severity(analysis)
    if so_far is None or len(so_far.by_severity) < 2:
        return None
    lines = [(severity(name), values) for name, values in so_far.by_severity.items()]
    if len(lines) > len(_TONES):
        kept = len(_TONES) - 1
        lines[kept:] = [(say("Others"), np.sum([values for _, values in lines[kept:]], axis=0))]
    days = so_far.days.astype("datetime64[s]")
    marks = [
        Line(days, values, name, tone) for (name, values), tone in zip(lines, _TONES, strict=False)
    ]
    commonest = max(counts, key=counts.__getitem__)
    title = say(
        "The largest group of open bugs is {name:q}, with {n}",
        name=severity(commonest),
        n=counts[commonest],
    )
    return Chart(title, say("Date"), say("Open bugs"), marks)
