"""A chart as data. `screen` draws it for the browser, and `image` for files.

Positions along x are floats, or `datetime64` on a date axis. A tone is a role, not a colour:
"found" (observed data), "forecast", "advice", "planned", "alarm", "good", "muted", or "series-0"
to "series-7". A mark with an empty label has no legend entry.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

Position = float | np.datetime64


@dataclass(frozen=True, eq=False)
class Line:
    """A curve. With `step`, each value holds until the next x."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    tone: str = "forecast"
    dash: bool = False
    step: bool = False
    thin: bool = False


@dataclass(frozen=True, eq=False)
class Band:
    """The shaded area between two curves."""

    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    label: str = ""
    tone: str = "forecast"
    strong: bool = False


@dataclass(frozen=True, eq=False)
class Points:
    """Dots."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""
    tone: str = "found"
    large: bool = False


@dataclass(frozen=True, eq=False)
class Bars:
    """Upright bars centred on x. Widths are in x's units: `timedelta64` on a date axis."""

    x: ArrayLike
    y: ArrayLike
    width: ArrayLike
    label: str = ""
    tone: str = "found"


@dataclass(frozen=True, eq=False)
class Rule:
    """A line across the whole plot, with its label written on the plot."""

    at: Position
    label: str = ""
    tone: str = "muted"
    horizontal: bool = False


@dataclass(frozen=True, eq=False)
class Span:
    """A shaded stretch of x, with its label in the legend."""

    start: Position
    end: Position
    label: str = ""
    tone: str = "muted"


@dataclass(frozen=True, eq=False)
class Ranges:
    """A row for each name, top to bottom: a bar from low to high, a dot at middle, and a text."""

    names: Sequence[str]
    low: ArrayLike
    high: ArrayLike
    middle: ArrayLike | None = None
    texts: Sequence[str] = ()
    tones: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Surface:
    """A heat map of z[y, x], with NaN left blank. The label names the colour bar."""

    x: ArrayLike
    y: ArrayLike
    z: ArrayLike
    label: str = ""


Mark = Line | Band | Points | Bars | Rule | Span | Ranges | Surface


@dataclass(frozen=True, eq=False)
class RightAxis:
    """A second y axis, from 0 to `top`, and the curves that are read against it."""

    label: str
    top: float
    lines: Sequence[Line]


@dataclass(frozen=True, eq=False)
class Chart:
    """Marks on one pair of axes, under a title that states the finding.

    Ranges are in the data's units, on a log axis too. "percent" shows 0.25 as 25%.
    """

    title: str
    x_label: str
    y_label: str
    marks: Sequence[Mark]
    y_range: tuple[float, float] | None = None
    x_range: tuple[Position, Position] | None = None
    y_format: Literal["number", "percent"] = "number"
    log_y: bool = False
    right: RightAxis | None = None
