"""What a button that cures a message says."""

from __future__ import annotations

from datetime import date
from typing import Any

from reliability_core.messages import Cure, Message


def action(cure: Cure, value: Any) -> str:
    """Empty where the value is only an example, for the user to fill in."""
    label = None
    if cure.option == "start" and isinstance(value, date):
        label = Message("do-start", "Start on {day}", day=value)
    elif cure.option == "end" and isinstance(value, date):
        label = Message("do-end", "End on {day}", day=value)
    elif cure.option == "end":
        label = Message("do-end-time", "End at time {time:g}", time=value)
    elif cure.option == "pauses":
        first, last = value[-1]
        label = Message("do-pause", "Testing paused from {first} to {last}", first=first, last=last)
    elif cure.option == "day_first":
        label = Message("do-day-first", "Read the day first")
        if not value:
            label = Message("do-month-first", "Read the month first")
    elif cure.option == "numbers":
        label = {
            "counts": Message("do-counts", "They are the bugs in each period"),
            "totals": Message("do-totals", "They are running totals"),
            "times": Message("do-times", "They are the times of failures"),
            "gaps": Message("do-gaps", "They are the times between failures"),
        }[value]
    return label.worded() if label else ""
