"""Simulated bug lists with components and priorities, settled or with one part that rises."""

from datetime import date, timedelta

import numpy as np

FIRST_DAY = date(2025, 1, 6)
SHAPES = {
    "exponential": lambda t: 1 - np.exp(-t),
    "S-shaped": lambda t: 1 - (1 + 1.5 * t) * np.exp(-1.5 * t),
    "steep S": lambda t: 1 - np.exp(-((t / 2.2) ** 2)),
}
RISES = ("new component", "flare-up", "slow climb", "serious bugs")
RISING = "Payments"
HEADER = "Created,Updated,Priority,Component/s,Component/s"


def fading(rng, days, start=0):
    """The share found on each day by a part that has found 97% of its bugs or more."""
    shape = list(SHAPES.values())[rng.integers(len(SHAPES))]
    shares = np.diff(shape(np.linspace(0, rng.uniform(4, 8), days - start + 1)))
    return np.append(np.zeros(start), shares)


def settled_rates(rng, components, trickle=0.0):
    """A row for each component, with its own size and curve. In half, they start in turn."""
    days, total = int(rng.integers(45, 200)), np.exp(rng.uniform(np.log(80), np.log(2000)))
    sizes = rng.lognormal(0, 1.2, components)
    latest = 0.6 * days * (rng.random() < 0.5)
    starts = np.append(0, rng.uniform(0, latest, components - 1)).astype(int)
    shares = np.array([fading(rng, days, start) for start in starts])
    return total * (sizes / sizes.sum())[:, None] * ((1 - trickle) * shares + trickle / days)


def rising_rate(rng, kind, days, bugs):
    """One more part, whose rise brings `bugs` on average."""
    length = days if kind == "slow climb" else min(int(rng.integers(14, 43)), days // 2)
    rise = np.ones(length) if kind == "flare-up" else np.arange(1.0, length + 1)
    rate = np.append(np.zeros(days - length), bugs * rise / rise.sum())
    if kind == "flare-up":
        rate[:-length] = 2 * bugs * fading(rng, days - length)
    return rate


def counts_of(rates, rng):
    """Each of these happens to half of the teams: busy days, busy weeks in one component, weekends,
    and a tester who files five bugs against one component at once."""
    components, days = rates.shape
    if rng.random() < 0.5:
        rates = rates * rng.gamma(2, 0.5, days)
    if rng.random() < 0.5:
        rates = rates * rng.gamma(6, 1 / 6, (components, days // 7 + 1)).repeat(7, 1)[:, :days]
    if rng.random() < 0.5:
        rates = rates * np.where(np.arange(days) % 7 < 5, 1.35, 0.12)
    batched = 0.3 * (rng.random() < 0.5)
    return rng.poisson(rates * (1 - batched)) + 5 * rng.poisson(rates * batched / 5)


def release(rng, components, trickle=0.0, rise=None, bugs=0):
    """A bug list and its last day. A tenth of the bugs are critical, and a tenth name two parts."""
    rates = settled_rates(rng, components, trickle)
    days = rates.shape[1]
    if rise:
        rates = np.vstack([rates, rising_rate(rng, rise, days, bugs)])
    counts = counts_of(rates, rng)
    last, lines = FIRST_DAY + timedelta(days - 1), [HEADER]
    for day, part in np.argwhere(counts.T).repeat(counts.T[counts.T > 0], axis=0).tolist():
        name, second, critical = f"Part {part}", "", rng.random() < 0.1
        if part == components and rise == "serious bugs":
            name, critical = f"Part {rng.integers(components)}", True
        elif part == components:
            name = RISING
        elif rng.random() < 0.1:
            second = f"Part {(part + 1) % components}"
        priority = "Critical" if critical else "Major" if rng.random() < 0.5 else "Minor"
        lines.append(f"{FIRST_DAY + timedelta(day)},{last},{priority},{name},{second}")
    return "\n".join(lines).encode(), last
