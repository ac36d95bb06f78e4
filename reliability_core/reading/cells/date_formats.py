"""The ways in which one day, or one time of day, is written."""

from __future__ import annotations

import re
from datetime import date
from functools import cache, lru_cache
from typing import Literal

#: Where Babel is asked for the names of months and weekdays.
LANGUAGES = ("en", "de", "fr", "es", "pt", "it", "nl", "sv", "da", "pl", "ru", "tr", "ja")

#: Which of three short numbers comes first.
Order = Literal["day", "month", "year"]

#: Splits a cell into its day, its time and whatever follows that. Arrow reads it too.
PARTS = (
    r"^(?P<day>.*?)(?:[T ,]+(?:at )?(?P<clock>(?:午[前後] ?)?\d\d?:\d\d(?::\d\d)?)"
    r"(?:[.,]\d+)?(?P<rest>.*))?$"
)

#: Java and Unix put the year last, "Sat Feb 14 18:53:00 UTC 2026": this moves it before the time.
YEAR_LAST = (r"^(\w{3} \w{3} +\d\d?) (\d\d:\d\d:\d\d)(?: [\w+:-]+)? (\d{4})$", r"\1 \3 \2")

_TOKEN = re.compile(r"[0-9]{1,9}|[^\W\d_]+")
_FILLERS = frozenset({"st", "nd", "rd", "th", "of", "de", "er", "г", "年", "月", "日"})
# The year before each Japanese era began.
_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988}
_ERA = re.compile(r"(?i)(令和|平成|r|h) ?(元|[0-9]{1,2})(?=[年./-][0-9]+[月./-][0-9])")
# Java's older name for March in German, which Jira still writes.
_OTHER_NAMES = {"de": {"mrz": 3}}
_CLOCK = re.compile(
    r"(?:午(?P<japanese>[前後]) ?)?(?P<hour>\d\d?):(?P<minute>\d{1,9})(?::(?P<second>\d{1,9}))? ?"
    r"(?:(?P<half>[ap])\.? ?m\b\.?|午(?P<after>[前後]))? ?"
    r"(?:[a-z]{1,5})? ?(?:[-+]\d\d?:?(?:\d\d)?)? ?(?:\(.*\))?"
)


def is_date(text: str) -> bool:
    parts = re.match(PARTS, re.sub(*YEAR_LAST, text[:100]))
    return bool(parts and (parse_day(parts["day"], "day") or parse_day(parts["day"], "month")))


def parse_day(text: str, order: Order) -> date | None:
    if len(text) > 40:
        return None
    if era := _ERA.match(text):
        text = f"{_ERAS[era[1].lower()] + int(era[2].replace('元', '1'))}{text[era.end() :]}"
    tokens = [token for token in _TOKEN.findall(text.casefold()) if token not in _FILLERS]
    digits = [token for token in tokens if token.isascii() and token.isdigit()]
    names = tuple(token for token in tokens if token not in digits)
    if re.fullmatch(r"(19|20)[0-9]{6}", text):
        digits = [text[:4], text[4:6], text[6:]]
    if len(digits) == 2 and names and (named := _month(names)):
        year, day = digits if len(digits[0]) == 4 else digits[::-1]
        month = str(named)
    elif len(digits) != 3 or (names and _month(names) != 0):
        return None
    elif len(digits[0]) == 4 or "年" in text or order == "year":
        year, month, day = digits
    elif order == "day":
        day, month, year = digits
    else:
        month, day, year = digits
    if len(year) not in (2, 4):
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) >= 69 else 2000
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None


def parse_long_period(text: str) -> date | None:
    """The first day of a month or week, such as "2026-03", "March 2026" or "2026-W11"."""
    try:
        if week := re.fullmatch(r"(?i)(\d{4})[- ]?W(\d\d?)", text):
            return date.fromisocalendar(int(week[1]), int(week[2]), 1)
        if month := re.fullmatch(r"(\d{4})[-/年](\d\d?)月?", text):
            return date(int(month[1]), int(month[2]), 1)
    except ValueError:
        return None
    return parse_day(f"1 {text}", "day") if re.fullmatch(r"\w+\.?[-/ ]\d{4}", text) else None


def parse_clock(text: str) -> float | None:
    """The share of the day gone. A time zone is passed over: the day is the one written."""
    match = _CLOCK.fullmatch(text.strip().casefold())
    if not match:
        return None
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if (half := match["half"] or match["japanese"] or match["after"]) and hour <= 12:
        hour = hour % 12 + (12 if half in "p後" else 0)
    if hour > 23 or minute > 59 or second > 60:
        return None
    return (hour * 3600 + minute * 60 + min(second, 59)) / 86_400


@lru_cache(maxsize=4096)
def _month(names: tuple[str, ...]) -> int | None:
    """The month that these words name, or 0 if they name only a weekday."""
    if len(names) > 2:
        return None
    weekday = False
    for language in LANGUAGES:
        known = _names(language)
        if all(name in known for name in names):
            if months := [known[name] for name in names if known[name]]:
                return months[-1]
            weekday = True
    return 0 if weekday else None


@cache
def _names(language: str) -> dict[str, int]:
    from babel import Locale

    locale = Locale(language)
    names = dict(_OTHER_NAMES.get(language, {}))
    for context in ("format", "stand-alone"):
        for width in ("abbreviated", "wide"):
            for name in locale.days[context][width].values():
                names.setdefault(name.casefold().rstrip("."), 0)
            for month, name in locale.months[context][width].items():
                names[name.casefold().rstrip(".")] = month
    # Trackers cut names shorter or longer than Babel does: "sep" and "sept".
    cuts = {(name[:size], month) for name, month in names.items() if month for size in (3, 4)}
    for cut, month in cuts:
        if sum(cut == other for other, _ in cuts) == 1:
            names.setdefault(cut, month)
    return names
