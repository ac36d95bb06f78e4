import streamlit as st

from shipwhen.analysis.backlog import BacklogStudy
from shipwhen.analysis.scenario import Scenario
from shipwhen.charts import backlog as charts
from shipwhen.ui import shell, show, what_if
from shipwhen.wording import backlog as words
from shipwhen.wording.what_if import basis

analysis = shell.enter("fix_backlog", "Will the fixes be done?").analysis

top = st.container()
left, right = st.columns([2, 1], gap="large")
with right:
    what_if.fixing(analysis)
    show.caption(words.source(analysis))
    what_if.shared(analysis)
with what_if.answering(analysis, top):
    study = BacklogStudy(Scenario.of(analysis))
    with top:
        show.answer(words.headline(study), words.detail(study), note=basis(analysis))
        show.figures(words.figures(study))
    with left:
        show.chart(charts.over_time(study), "backlog")
    show.side_by_side({"clearing": charts.clearing(study), "fixing": charts.fixing_times(analysis)})
if analysis.history.fixes is not None and not analysis.evidence.enough:
    with left:
        show.chart(charts.so_far(analysis), "so-far")

show.how_it_works(r"""
The time to fix a bug is exponential, Weibull or log-normal, whichever fits best. Bugs still open
count as “at least this long”: leaving them out would make late bugs look quick. An FGM copula with
dependence $\alpha$ links the share $u$ of bugs found before this one to the rank $v$ of its fixing
time $s$:

$$P(\text{fixed within } s) = v\,\big(1 + \alpha (1 - 2u)(1 - v)\big)$$

The forecast starts from the bugs really open now, and assumes that fixing keeps its pace.
""")
