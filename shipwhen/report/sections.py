"""The evidence behind the verdict, a topic at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from reliability_core import InputError
from reliability_core.messages import Message, say, sentences
from shipwhen.analysis import fixing, hot_spots
from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.backlog import BacklogStudy
from shipwhen.analysis.methods import methods
from shipwhen.analysis.scenario import Scenario
from shipwhen.analysis.tradeoff import TradeoffStudy
from shipwhen.analysis.warranty import WarrantyStudy
from shipwhen.charts import (
    backlog,
    control,
    costs,
    fits,
    fix_times,
    forecast,
    history,
    timeline,
    tradeoff,
    warranty,
)
from shipwhen.charts import hot_spots as hot_spot_charts
from shipwhen.charts import releases as release_charts
from shipwhen.charts import testing as testing_charts
from shipwhen.report.document import Section
from shipwhen.wording import assumptions, data, titles, what_if
from shipwhen.wording import backlog as backlog_words
from shipwhen.wording import control as control_words
from shipwhen.wording import costs as cost_words
from shipwhen.wording import fix_times as fix_time_words
from shipwhen.wording import hot_spots as hot_spot_words
from shipwhen.wording import methods as method_words
from shipwhen.wording import models as model_words
from shipwhen.wording import releases as release_words
from shipwhen.wording import testing as testing_words
from shipwhen.wording import tradeoff as tradeoff_words
from shipwhen.wording import verdict as verdict_words
from shipwhen.wording import warranty as warranty_words
from shipwhen.wording.clock import Clock
from shipwhen.wording.numbers import capital
from shipwhen.wording.table import Table

_MOST_ROWS = 30
_MOST_RISING = 3


def _figures(figures: Iterable[verdict_words.Figure]) -> Table:
    rows = [(label, value, note) for value, label, note in figures]
    return Table(say("Key figures"), (say("Figure"), say("Value"), say("Note")), rows)


def _data(analysis: Analysis) -> Section:
    found, clock = analysis.history, Clock(analysis.history)
    if analysis.project.history is None:
        raise InputError(Message("nothing-to-report", "There is no data yet."))
    notes = [Message.of(note).worded() for note in found.notes]
    ends = found.periods(_MOST_ROWS)
    totals = found.found_by(ends)
    rows = [
        (capital(clock.when(end, short=True, digits=6)), f"{count:,}", f"{total:,}")
        for end, count, total in zip(ends, np.diff(totals, prepend=0), totals, strict=True)
    ]
    return Section(
        "",
        [
            sentences(data.headline(analysis.project), *notes),
            data.trend_test(analysis.evidence),
        ],
        [history.arrivals(analysis.evidence)],
        [
            Table(
                say("Bugs in each period"), (say("Period ending"), say("Found"), say("Total")), rows
            )
        ],
    )


def _forecast(analysis: Analysis) -> Section:
    if analysis.verdict.life is None:
        raise InputError(verdict_words.shortage(analysis))
    clock, (times, totals) = Clock(analysis.history), analysis.evidence.fan(analysis.verdict.life)
    rows = [
        (capital(clock.when(time, short=True)), *(f"{total:,.0f}" for total in column))
        for time, column in list(zip(times, totals.T, strict=True))[4::4]
    ]
    headers = (
        say("By"),
        say("Very low (5%)"),
        say("Low (25%)"),
        say("Middle"),
        say("High (75%)"),
        say("Very high (95%)"),
    )
    checked, others = bool(analysis.evidence.track_record), methods(analysis)
    return Section(
        "",
        [
            say(
                "The forecast weighs many growth curves. Each earlier one below saw only its own "
                "past."
            )
        ],
        [
            *(
                [forecast.hindcasts(analysis), forecast.advice_over_time(analysis)]
                if checked
                else []
            ),
            timeline.every_method(analysis, others),
        ],
        [
            Table(say("Bugs found in total, if testing goes on"), headers, rows),
            method_words.table(analysis, others),
        ],
    )


def _fits(analysis: Analysis) -> Section:
    evidence = analysis.evidence
    answer = sentences(model_words.headline(evidence), model_words.detail(evidence))
    leaders = fits.leaders(evidence)
    if not leaders:
        raise InputError(model_words.none_fitted(evidence))
    tables = [
        model_words.ranking(evidence),
        model_words.parameters(leaders[0]),
        model_words.difficulty(evidence),
    ]
    charts = [
        fits.totals(leaders),
        fits.rates(leaders),
        fits.reliability(leaders),
        fits.residuals(leaders[0]),
    ]
    return Section(
        "", [answer, model_words.glossary()], charts, [table for table in tables if table]
    )


def _control(analysis: Analysis) -> Section:
    return Section(
        "",
        [
            sentences(
                say("Is progress steady?"),
                control_words.headline(analysis),
                control_words.detail(analysis),
            )
        ],
        [control.control(analysis)],
        [_figures(control_words.figures(analysis)), control_words.alarms(analysis)],
    )


def _backlog(analysis: Analysis) -> Section:
    if not fixing.is_shown(analysis):
        return _modelled_backlog(analysis)
    outlook = fixing.Outlook(analysis)
    answer = sentences(backlog_words.headline(outlook), backlog_words.detail(outlook))
    charts = [
        backlog.serious_bugs(analysis),
        backlog.open_bugs(analysis),
        backlog.by_severity(analysis),
    ]
    return Section(
        "",
        [answer, sentences(*backlog_words.caveats(outlook))],
        [chart for chart in charts if chart],
        [backlog_words.serious_table(analysis, _MOST_ROWS)],
    )


def _modelled_backlog(analysis: Analysis) -> Section:
    study = BacklogStudy(Scenario.of(analysis))
    charts = [
        fix_times.over_time(study),
        fix_times.clearing(study),
        fix_times.fixing_times(analysis),
    ]
    answer = sentences(fix_time_words.headline(study), fix_time_words.detail(study))
    return Section(
        "",
        [answer, sentences(fix_time_words.source(analysis), what_if.basis(analysis))],
        [chart for chart in charts if chart],
        [assumptions.for_backlog(study)],
    )


def _hot_spots(analysis: Analysis) -> Section:
    if not (parts := hot_spots.parts(analysis)):
        return Section("", [hot_spot_words.no_columns()[0]])
    rising = hot_spot_words.rising(parts)[:_MOST_RISING]
    return Section(
        "",
        [sentences(hot_spot_words.headline(parts), hot_spot_words.detail(parts))],
        [
            hot_spot_charts.overview(parts),
            *(hot_spot_charts.arrivals(part, analysis.history) for part in rising),
        ],
        hot_spot_words.tables(parts),
    )


def _tests(analysis: Analysis) -> Section:
    charts = [testing_charts.against_plans(analysis), testing_charts.per_test(analysis)]
    return Section(
        "",
        [
            sentences(testing_words.headline(analysis), testing_words.detail(analysis)),
            *(caution.parts()[0] for caution in testing_words.cautions(analysis)),
        ],
        [chart for chart in charts if chart],
        [_figures(testing_words.figures(analysis))],
    )


def _releases(analysis: Analysis) -> Section:
    charts = [release_charts.lined_up(analysis), release_charts.track_record(analysis)]
    return Section(
        "",
        [
            sentences(release_words.headline(analysis), release_words.detail(analysis)),
            *(each.parts()[0] for each in release_words.cautions(analysis, always=True)),
        ],
        [chart for chart in charts if chart],
        [release_words.table(analysis)],
    )


def _costs(analysis: Analysis) -> Section:
    scenario = Scenario.of(analysis)
    return Section(
        "",
        [
            sentences(cost_words.headline(scenario), cost_words.detail(scenario)),
            what_if.basis(analysis),
        ],
        [costs.cost_curve(scenario), costs.sensitivity(scenario)],
        [_figures(cost_words.figures(scenario)), assumptions.table(assumptions.listing(analysis))],
    )


def _warranty(analysis: Analysis) -> Section:
    study = WarrantyStudy(Scenario.of(analysis))
    return Section(
        "",
        [
            sentences(warranty_words.headline(study), warranty_words.detail(study)),
            what_if.basis(analysis),
        ],
        [warranty.dates(study), warranty.costs(study)],
        [warranty_words.cases(study), assumptions.for_warranty(analysis)],
    )


def _tradeoff(analysis: Analysis) -> Section:
    study = TradeoffStudy(Scenario.of(analysis))
    return Section(
        "",
        [
            sentences(tradeoff_words.headline(study), tradeoff_words.detail(study)),
            what_if.basis(analysis),
        ],
        [tradeoff.frontier(study), tradeoff.utility(study), tradeoff.by_weight(study)],
        [assumptions.for_tradeoff(study)],
    )


#: Each section's name on the command line and in a saved project, and its maker.
SECTIONS: dict[str, Callable[[Analysis], Section]] = {
    "data": _data,
    "forecast": _forecast,
    "fits": _fits,
    "control-chart": _control,
    "backlog": _backlog,
    "hot-spots": _hot_spots,
    "tests": _tests,
    "releases": _releases,
    "cost": _costs,
    "warranty": _warranty,
    "trade-off": _tradeoff,
}
#: The page that each section is named after.
_PAGES = {
    "data": "data",
    "fits": "model_fit",
    "control-chart": "control_chart",
    "backlog": "fix_backlog",
    "hot-spots": "hot_spots",
    "tests": "test_progress",
    "releases": "releases",
    "cost": "cost_curve",
    "warranty": "warranty",
    "trade-off": "trade_off",
}


def title(name: str) -> str:
    return say("Forecast and its track record") if name == "forecast" else titles.page(_PAGES[name])


def chosen(analysis: Analysis) -> list[str]:
    wanted = analysis.project.sections
    return [name for name in SECTIONS if wanted is None or name in wanted]


def section(analysis: Analysis, name: str) -> Section:
    """A section that cannot be made says why."""
    try:
        made = SECTIONS[name](analysis)
    except InputError as error:
        # With too little data, the cures are things to click, which a reader of the PDF cannot.
        problem = what_if.problem(analysis, error)
        return Section(
            title(name), [problem.worded() if analysis.evidence.enough else problem.parts()[0]]
        )
    return replace(
        made,
        title=title(name),
        paragraphs=[text.strip() for text in made.paragraphs if text.strip()],
        tables=[table for table in made.tables if table.rows],
    )
