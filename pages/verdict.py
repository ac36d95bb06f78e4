import streamlit as st

from shipwhen.analysis.methods import methods
from shipwhen.charts import forecast, timeline
from shipwhen.ui import costs, cures, data_choices, data_source, shell, show
from shipwhen.wording import lulls, verdict
from shipwhen.wording import methods as method_words
from shipwhen.wording.cautions import cautions

workspace = shell.enter("verdict", "Can we ship?")
data_choices.read_pending(workspace)
data_source.settle(workspace)
analysis = workspace.analysis

note = verdict.as_of(analysis)
if analysis.rests_on_placeholders:
    note += " This rests on placeholder costs: set your own below."
show.answer(verdict.headline(analysis), verdict.detail(analysis), analysis.verdict.kind, note)
cures.answers(workspace, lulls.answers(analysis))
if analysis.project.history is None:
    shell.link("data", "Bring your data")
    st.stop()
if workspace.needs_version:
    shell.link("data", "This data holds several versions. Choose the one that you are releasing")
show.figures(verdict.figures(analysis))

left, right = st.columns([2, 1], gap="large")
with left:
    show.chart(forecast.fan(analysis), "fan")
with right:
    costs.sliders(analysis)
    costs.plans(analysis)
cures.cautions(workspace, cautions(analysis))

if others := methods(analysis):
    show.chart(timeline.every_method(analysis, others), "methods")
    with st.expander("Why do the dates differ?"):
        show.table(method_words.table(analysis, others))

if analysis.evidence.track_record:
    record = st.expander("Would it have been right on my data?", key="record", on_change="rerun")
    if record.open:
        with record:
            show.text(
                "Each forecast below saw only the data up to its own date. "
                "About 9 in 10 such ranges should hold."
            )
            show.side_by_side(
                {
                    "hindcasts": forecast.hindcasts(analysis),
                    "advice": forecast.advice_over_time(analysis),
                }
            )

show.how_it_works(r"""
Thousands of growth curves are weighed by how well they match your bugs, the recent ones most.
Some never run out of bugs, and some have a second wave to come. Their mix gives the ranges, and
their mean gives the rate $\lambda(t)$. Testing pays while

$$\lambda(t) > \frac{\text{testing cost}}{\text{field cost} - \text{fix cost}}$$

The advised date has the lowest expected cost. Shipping too early is usually the dearer mistake,
so the advice tends to sit late in its range. The range holds the best date in 8 of 10 futures.
""")
