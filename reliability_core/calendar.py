"""The map between a history's time and real dates."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True)
class Calendar:
    """Time 0 is the start of the day `start`, and time k the end of the k-th day."""

    start: date

    def date_of(self, t: float) -> date:
        """The day on which time `t` is reached."""
        day = np.datetime64(self.start) + max(int(np.ceil(t - 1e-9)) - 1, 0)
        return min(day, np.datetime64(date.max)).item()

    def time_of(self, day: date) -> float:
        """The time at the end of `day`."""
        return float((day - self.start).days + 1)

    def moments(self, t: ArrayLike) -> NDArray[np.datetime64]:
        """Where to draw times on a date axis: the end of a day is drawn at that day's date."""
        seconds = (np.asarray(t, float) - 1) * 86_400
        return np.datetime64(self.start, "s") + seconds.astype("timedelta64[s]")
