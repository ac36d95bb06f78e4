import streamlit as st

from shipwhen.charts.costs import cost_curve
from shipwhen.ui import costs, shell, show
from shipwhen.wording import verdict

analysis = shell.enter("What does each date cost?").analysis

show.answer(verdict.headline(analysis), verdict.detail(analysis), analysis.verdict.kind)
if analysis.evidence.enough:
    left, right = st.columns([2, 1], gap="large")
    with left:
        show.chart(cost_curve(analysis), "cost")
    with right:
        costs.sliders(analysis)
