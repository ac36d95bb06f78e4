import streamlit as st

from reliability_core.messages import say
from shipwhen.analysis.methods import methods
from shipwhen.analysis.releases import is_mixed
from shipwhen.charts import backlog, forecast, timeline
from shipwhen.ui import (
    costs,
    criteria,
    cures,
    data_choices,
    data_source,
    files,
    known_issues,
    releases,
    shell,
    show,
    tracker,
    welcome,
)
from shipwhen.wording import backlog as backlog_words
from shipwhen.wording import lulls, updates, verdict
from shipwhen.wording import methods as method_words
from shipwhen.wording.cautions import cautions

workspace = shell.enter("verdict", say("Can we ship?"))
data_choices.read_pending(workspace)
data_source.settle(workspace)
with st.container():
    if welcome.takes_the_page(workspace):
        st.stop()
    tracker.status(workspace)
analysis = workspace.analysis
if is_mixed(analysis):
    releases.ask_which(workspace)
    st.stop()

note = verdict.as_of(analysis)
show.answer(verdict.headline(analysis), verdict.detail(analysis), analysis.verdict.kind, note)
cures.answers(workspace, lulls.answers(analysis))
releases.offer_other_criteria(workspace)

criteria.checklist(analysis)
show.text(updates.changes(analysis))
reminder = st.container()

with st.container(horizontal=True, vertical_alignment="center"):
    files.png_button(analysis, "verdict-png")
    shell.link(
        "data", say("{count} bugs count. Check what was left out", count=analysis.history.total)
    )

left, right = st.columns([2, 1], gap="large")
with left:
    show.chart(forecast.fan(analysis), "fan")
with right:
    costs.stop_rate(analysis)
    still_open = backlog.open_bugs(analysis)
    if still_open is not None:
        known_issues.pace(analysis)
    costs.planned(analysis)
    criteria.settings(analysis)
    with st.expander(say("Work the rate out from costs")):
        costs.sliders(analysis)
        costs.plans(analysis, with_date=False)

if still_open is not None:
    left, right = st.columns([2, 3], gap="large")
    with left:
        show.chart(still_open, "open")
    if (serious := backlog_words.serious_table(analysis, 8)).rows:
        with right:
            show.table(serious)
if (weeks := updates.table(analysis, 10)).rows:
    left, right = st.columns(2, gap="large")
    with left:
        show.table(weeks)
    if (moved := timeline.week_by_week(analysis)) is not None:
        with right:
            show.chart(moved, "weeks")

# After the charts, because the cautions replay earlier forecasts.
doubts = cautions(analysis)
if any(each.code == "release-dates-guessed" for each in doubts):
    with reminder:
        shell.link(
            "releases", say("Confirm your earlier release dates, for a forecast of your own")
        )
cures.cautions(workspace, doubts)

if analysis.evidence.track_record:
    label = say("Would it have been right on my data?")
    record = st.expander(label, key="record", on_change="rerun")
    if record.open:
        with record:
            show.text(
                say(
                    "Each forecast below saw only the data up to its own date. "
                    "About 9 in 10 such ranges should hold."
                )
            )
            show.side_by_side(
                {
                    "hindcasts": forecast.hindcasts(analysis),
                    "advice": forecast.advice_over_time(analysis),
                }
            )

if analysis.evidence.enough:
    box = st.expander(say("What do other methods say?"), key="methods", on_change="rerun")
    if box.open:
        with box:
            others = methods(analysis)
            show.chart(timeline.every_method(analysis, others), "methods")
            show.table(method_words.table(analysis, others))

rule = say("testing cost"), say("field cost"), say("fix cost")
show.how_it_works(
    say(
        "Thousands of growth curves are weighed by how well they match your bugs, the recent ones "
        "most. Some never run out of bugs, and some have a second wave to come. Their mix gives "
        "the ranges, and their mean gives the rate λ(t). Testing pays while\n\n{formula}\n\nThen "
        "1,000 futures are drawn, each with its own new bugs, fixes and tests. In each, the "
        "release is ready on the first day that meets every criterion at once. The date is when "
        "half of them are ready, and never before the date with the lowest expected cost. The "
        "range holds 8 in 10 of them.",
        formula=r"$$\lambda(t) > \frac{{\text{{{}}}}}{{\text{{{}}} - \text{{{}}}}}$$".format(*rule),
    )
)
