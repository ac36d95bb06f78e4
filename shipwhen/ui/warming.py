"""Loads what the Report page needs, while the first visitor reads their first page."""

import threading
from functools import cache

# The browser is still fetching scripts and drawing for a while after the server has finished.
_DELAY_SECONDS = 2


@cache
def start() -> None:
    timer = threading.Timer(_DELAY_SECONDS, warm)
    timer.daemon = True
    timer.start()


def warm() -> None:
    from shipwhen.charts import image
    from shipwhen.charts.marks import Chart, Line
    from shipwhen.report import compose, typeset  # noqa: F401

    image.svg(Chart("0", "0", "0", [Line([0, 1], [0, 1], "0")]))
