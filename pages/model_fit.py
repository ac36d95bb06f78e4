from shipwhen.charts import fits as charts
from shipwhen.ui import shell, show
from shipwhen.wording import verdict

analysis = shell.enter("Which curves describe the bugs?").analysis

fits = [fit for fit in analysis.evidence.fits if fit.status != "too-little-data"]
if fits:
    show.chart(charts.curves(fits[:3]), "curves")
else:
    show.answer(verdict.headline(analysis), verdict.detail(analysis), "too-little-data")
