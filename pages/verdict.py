import streamlit as st

from shipwhen.charts import forecast
from shipwhen.ui import costs, shell, show
from shipwhen.wording import verdict
from shipwhen.wording.cautions import cautions

analysis = shell.enter("Can we ship?").analysis

note = verdict.as_of(analysis)
if analysis.placeholders and analysis.evidence.enough:
    note += " This rests on placeholder costs: set your own below."
show.answer(verdict.headline(analysis), verdict.detail(analysis), analysis.verdict.kind, note)
if analysis.project.history is None:
    shell.link("data", "Bring your data")
    st.stop()
show.figures(verdict.figures(analysis))

left, right = st.columns([2, 1], gap="large")
with left:
    show.chart(forecast.fan(analysis), "fan")
with right:
    costs.sliders(analysis)
    with st.popover("Planned date and target", width="stretch"):
        costs.plans(analysis)
show.cautions(cautions(analysis))
