import streamlit as st

from shipwhen.charts.history import arrivals
from shipwhen.ui import data_choices, data_source, shell, show
from shipwhen.wording import data

workspace = shell.enter("data", "Did it read my file right?")

top = st.container()
data_source.choose(workspace)
analysis, reading = workspace.analysis, workspace.reading
with top:
    data_source.settle(workspace)
    show.answer(data.headline(analysis.project), data.detail(analysis.project, reading))
if analysis.project.history is None:
    st.stop()

if reading is not None:
    data_choices.version(workspace, reading)
show.cautions(analysis.history.warnings)
show.chart(arrivals(analysis.evidence), "arrivals")
show.caption(data.trend_test(analysis.evidence))
shell.link("verdict", "See the verdict")

st.subheader("What was counted", anchor=False)
st.markdown(show.bullets(analysis.history.notes))
if reading is not None:
    data_choices.rows(reading)
    data_choices.everything(workspace, reading)
