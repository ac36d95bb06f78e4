"""An analysis as a document."""

from __future__ import annotations

from dataclasses import replace
from importlib.metadata import version

from shipwhen.analysis.analysis import Analysis
from shipwhen.analysis.methods import methods
from shipwhen.analysis.scenario import Scenario
from shipwhen.charts import costs, forecast, timeline
from shipwhen.report import sections
from shipwhen.report.document import Document, Figure, Section
from shipwhen.wording import assumptions, verdict
from shipwhen.wording.cautions import cautions


def first_page_parts(analysis: Analysis) -> Section:
    charts = [forecast.fan(analysis)]
    if (life := analysis.verdict.life) is not None:
        advised = Scenario(analysis, analysis.evidence.forecast.curve, life)
        charts.append(costs.cost_curve(advised))
    others = methods(analysis)
    if any(each.time is not None for each in others):
        charts.append(timeline.every_method(analysis, others))
    return Section(
        "Verdict", charts=charts, tables=[assumptions.table(assumptions.listing(analysis))]
    )


def with_evidence(analysis: Analysis) -> Document:
    evidence = [sections.section(analysis, name) for name in sections.chosen(analysis)]
    return replace(document(analysis), sections=evidence)


def document(analysis: Analysis) -> Document:
    """The one page for the meeting."""
    warning = " It rests on placeholder costs." if analysis.rests_on_placeholders else ""
    source = analysis.project.source or "no data"
    return Document(
        title=analysis.project.title,
        subtitle=f"Release forecast. {verdict.as_of(analysis)}{warning}",
        kind=analysis.verdict.kind,
        headline=verdict.headline(analysis),
        detail=verdict.detail(analysis),
        figures=[Figure(*figure) for figure in verdict.figures(analysis)],
        charts=first_page_parts(analysis).charts,
        assumptions=assumptions.listing(analysis),
        cautions=[caution.worded() for caution in cautions(analysis)],
        footer=f"Made by shipwhen {version('shipwhen')} from {source}.",
    )
