import streamlit as st

from reliability_core import InputError
from reliability_core.messages import Message, say
from shipwhen.analysis import models
from shipwhen.charts import fits as charts
from shipwhen.ui import models as widgets
from shipwhen.ui import shell, show
from shipwhen.wording import models as words

workspace = shell.enter("model_fit", say("Which curves describe the bugs?"))
analysis = workspace.analysis
evidence = analysis.evidence

show.answer(words.headline(evidence), words.detail(evidence))
ranked = {fit.model: fit for fit in models.usable(evidence)}
if not ranked:
    shell.link("data", say("Bring more data"))
    st.stop()

left, right = st.columns([2, 1], gap="large")
with right:
    leaders = [fit.model for fit in charts.leaders(evidence)]
    labels = words.labels(ranked)
    chosen = st.multiselect(
        Message("curves-shown", "Curves").worded(),
        list(ranked),
        leaders,
        format_func=labels.__getitem__,
        max_selections=8,
        wrap=True,
        placeholder=say("Choose curves"),
    )
    names = chosen or leaders[:1]
    views = {
        "total": say("Total found"),
        "rate": Message("curve-view-rate", "Rate").worded(),
        "reliability": say("Reliability"),
    }
    view = st.radio(
        Message("curve-view-show", "Show").worded(), list(views), format_func=views.__getitem__
    )
    band = st.radio(
        say("Band round the first curve"),
        list(charts.bands()),
        format_func=charts.bands().__getitem__,
        disabled=view != "total",
        help=say(
            "The confidence band is where the true curve lies, given how uncertain its parameters "
            "are. The Poisson band, Λ ± 1.96√Λ, is how far a count strays from a curve that is "
            "known exactly."
        ),
    )
with left:
    fits = [ranked[name] for name in names]
    draw = {"rate": charts.rates, "reliability": charts.reliability}.get(view)
    show.chart(draw(fits) if draw else charts.totals(fits, band), "curves")

show.table(words.ranking(evidence))
show.caption(words.glossary())
if shares := words.difficulty(evidence):
    show.table(shares)
    show.caption(
        say("A bug is harder if it takes more steps. That is read from the curve’s shape alone.")
    )

st.subheader(say("One curve in detail"), anchor=False)
with st.expander(say("Describe your own debugging process")):
    widgets.process(workspace)
choices = models.names(analysis)
if st.session_state.pop("show-own-process", False):
    st.session_state["one-model"] = models.OWN_PROCESS
left, right = st.columns(2, gap="large")
name = left.selectbox(
    Message("fit-header-curve", "Curve").worded(),
    choices,
    format_func=words.labels(choices).__getitem__,
    key="one-model",
)
with right:
    widgets.change_point(analysis)
try:
    with st.spinner(say("Fitting")):
        fit = models.fitted(analysis, name)
except InputError as error:
    show.error(error)
    st.stop()

show.text(words.about(fit))
if fit.status != "too-little-data":
    show.text(words.change(fit, models.fitted(analysis, name, False), evidence.dispersion))
    show.figures(words.measures(fit))
    show.side_by_side({"one": charts.totals([fit], band), "residuals": charts.residuals(fit)})
    wanted = st.toggle(say("Work out 95% intervals"), disabled=fit.status == "unbounded")
    show.table(words.parameters(fit, models.intervals(evidence, fit) if wanted else None))

end = Message("end-of-data", "end").worded()
show.how_it_works(
    "\n\n".join(
        [
            say(
                "Each curve gives {mean}, the bugs expected by time $t$, and bugs are taken to "
                "arrive at random round it (a non-homogeneous Poisson process, or NHPP). Its "
                "parameters are those that make your data most likely. For counts $n_i$ in "
                "periods, that maximises",
                mean=r"$\Lambda(t)$",
            ),
            r"$$\log L = \sum_i \left(n_i \ln \Delta\Lambda_i - \ln n_i!\right)"
            rf" - \Lambda(\text{{{end}}})$$",
            say(
                "AIC is {aic} for $k$ parameters. A curve is *as good* within 2 of the best AIC "
                "and *poor* beyond 10, with both limits widened as far as your bugs come in "
                "bursts. Intervals come from the profile likelihood. Where the likelihood keeps "
                "rising as the total grows, no total is shown.",
                aic=r"$2k - 2\log L$",
            ),
        ]
    )
)
