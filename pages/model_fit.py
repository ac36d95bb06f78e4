import streamlit as st

from reliability_core import InputError
from shipwhen.analysis import models
from shipwhen.charts import fits as charts
from shipwhen.ui import models as widgets
from shipwhen.ui import shell, show
from shipwhen.wording import models as words

workspace = shell.enter("model_fit", "Which curves describe the bugs?")
analysis = workspace.analysis
evidence = analysis.evidence

show.answer(words.headline(evidence), words.detail(evidence))
ranked = {fit.model: fit for fit in models.usable(evidence)}
if not ranked:
    shell.link("data", "Bring more data")
    st.stop()

left, right = st.columns([2, 1], gap="large")
with right:
    leaders = [fit.model for fit in charts.leaders(evidence)]
    names = (
        st.multiselect("Curves", list(ranked), leaders, max_selections=8, wrap=True) or leaders[:1]
    )
    view = st.radio("Show", ["Total found", "Rate", "Reliability"])
    band = st.radio(
        "Band round the first curve",
        list(charts.BANDS),
        format_func=lambda kind: charts.BANDS[kind],
        disabled=view != "Total found",
        help="The confidence band is where the true curve lies, given how uncertain its "
        "parameters are. The Poisson band, Λ ± 1.96√Λ, is how far a count strays from a curve "
        "that is known exactly.",
    )
with left:
    fits = [ranked[name] for name in names]
    draw = {"Rate": charts.rates, "Reliability": charts.reliability}.get(view)
    show.chart(draw(fits) if draw else charts.totals(fits, band), "curves")

show.table(words.ranking(evidence))
show.caption(words.GLOSSARY)
if shares := words.difficulty(evidence):
    show.table(shares)
    show.caption(
        "A bug is harder if it takes more steps. That is read from the curve’s shape alone."
    )

st.subheader("One curve in detail", anchor=False)
with st.expander("Describe your own debugging process"):
    widgets.process(workspace)
choices = models.names(analysis)
if st.session_state.pop("show-own-process", False):
    st.session_state["one-model"] = models.OWN_PROCESS
left, right = st.columns(2, gap="large")
name = left.selectbox("Curve", choices, key="one-model")
with right:
    widgets.change_point(analysis)
try:
    with st.spinner("Fitting"):
        fit = models.fitted(analysis, name)
except InputError as error:
    show.error(error)
    st.stop()

show.text(words.about(fit))
if fit.status != "too-little-data":
    show.text(words.change(fit, models.fitted(analysis, name, False), evidence.dispersion))
    show.figures(words.measures(fit))
    show.side_by_side({"one": charts.totals([fit], band), "residuals": charts.residuals(fit)})
    wanted = st.toggle("Work out 95% intervals", disabled=fit.status == "unbounded")
    show.table(words.parameters(fit, models.intervals(evidence, fit) if wanted else None))

show.how_it_works(r"""
Each curve gives $\Lambda(t)$, the bugs expected by time $t$, and bugs are taken to arrive at
random round it (a non-homogeneous Poisson process, or NHPP). Its parameters are those that make
your data most likely. For counts $n_i$ in periods, that maximises

$$\log L = \sum_i \left(n_i \ln \Delta\Lambda_i - \ln n_i!\right) - \Lambda(\text{end})$$

AIC is $2k - 2\log L$ for $k$ parameters. A curve is *as good* within 2 of the best AIC and *poor*
beyond 10, with both limits widened as far as your bugs come in bursts. Intervals come from the
profile likelihood. Where the likelihood keeps rising as the total grows, no total is shown.
""")
