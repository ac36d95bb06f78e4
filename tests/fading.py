"""Simulated releases whose bugs fade exponentially with no noise, so answers have closed forms.

Bugs arrive at total · PACE · exp(−PACE · t) a day, for the 60 days from 5 January to 5 March 2026.
"""

import math
from datetime import date, timedelta

import numpy as np

PACE, DAYS = 0.04, 60
#: With so many bugs the slower curves are ruled out, and the forecast is close to the truth.
PLENTY = 150_000


def day(t):
    """The date on which time `t` is reached."""
    return date(2026, 1, 4) + timedelta(math.ceil(t))


def found(t, total=PLENTY):
    return -total * np.expm1(-PACE * np.asarray(t))


def rate(t, total=PLENTY):
    return total * PACE * math.exp(-PACE * t)


def time_at(bugs_a_day, total=PLENTY):
    return math.log(total * PACE / bugs_a_day) / PACE


def counts(total=PLENTY):
    return np.diff(np.round(found(np.arange(DAYS + 1), total))).astype(int)


def count_sheet(total=PLENTY):
    rows = [f"{day(t)},{count}" for t, count in enumerate(counts(total), 1)]
    return "\n".join(["Date,Bugs found", *rows]).encode()


def bug_list(total):
    """Fixes take 1, 2 … 9 days in turn. Those not due by the last day are open."""
    rows = ["Key,Created,Resolved,Status"]
    for key, t in enumerate(np.repeat(np.arange(1, DAYS + 1), counts(total))):
        fixed = t + 1 + key % 9
        rows.append(f"B-{key},{day(t)}," + (f"{day(fixed)},Closed" if fixed <= DAYS else ",Open"))
    return "\n".join(rows).encode()
