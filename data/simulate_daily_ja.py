"""Write simulated-daily-ja.csv: a made-up Japanese team's daily sheet of tests and bugs."""

from __future__ import annotations

from datetime import date, timedelta
from pathlib import Path
from random import Random

from simulate_tracker import arrivals, as_csv, s_curve

SEED = 1
START, TODAY, PLAN_ENDS = date(2026, 9, 28), date(2026, 12, 18), date(2027, 1, 15)
#: Japan's public holidays, and the break at the new year.
DAYS_OFF = {
    *(date(2026, 10, 12), date(2026, 11, 3), date(2026, 11, 23), date(2027, 1, 11)),
    *(date(2026, 12, 29) + timedelta(days=day) for day in range(6)),
}

HEADER = ("日付", "テスト消化予定", "テスト消化実績", "検出バグ数", "修正バグ数")
#: The tests planned for a day of the first week, and for each day after it.
FIRST_TESTS, TESTS = 20, 35
# A delayed S-shaped curve, in working days.
FAULTS, PEAK_DAY = 420, 13
#: The chance that an open bug is fixed on a working day.
FIX_CHANCE = 0.15


def working_days() -> list[date]:
    days = (START + timedelta(days=day) for day in range((PLAN_ENDS - START).days + 1))
    return [day for day in days if day.weekday() < 5 and day not in DAYS_OFF]


def found_by(day: int) -> float:
    return s_curve(day, FAULTS, 1 / PEAK_DAY)


def sheet(seed: int = SEED) -> bytes:
    random, still_open = Random(seed), 0
    rows: list[tuple[object, ...]] = [HEADER]
    for number, day in enumerate(working_days()):
        planned = FIRST_TESTS if number < 5 else TESTS
        actuals: tuple[object, ...] = ("", "", "")
        if day <= TODAY:
            found = arrivals(random, found_by(number + 1) - found_by(number))
            fixed = sum(random.random() < FIX_CHANCE for _ in range(still_open))
            still_open += found - fixed
            actuals = (round(planned * random.uniform(0.75, 1.15)), found, fixed)
        rows.append((f"{day.year}/{day.month}/{day.day}", planned, *actuals))
    # Without the byte order mark, a Japanese Excel takes the file for Shift JIS.
    return as_csv(rows).encode("utf-8-sig")


if __name__ == "__main__":
    Path(__file__).with_name("simulated-daily-ja.csv").write_bytes(sheet())
