"""The ways in which one day, or one time of day, is written."""

from __future__ import annotations

import re
from datetime import date
from functools import cache, lru_cache
from typing import Literal

#: Where Babel is asked for the names of months and weekdays.
LANGUAGES = (
    *("en", "de", "fr", "es", "pt", "it", "nl", "sv", "da", "pl", "ru", "tr"),
    *("ja", "cs", "zh", "ko"),
)

#: Holds the dates that have no year. It has a 29 February.
ANY_YEAR = 2000

_MORNING = ("午前", "上午", "凌晨", "早上", "오전", "öö", "dop.")
_AFTERNOON = ("午後", "下午", "中午", "晚上", "오후", "ös", "odp.")
_HALF = "|".join(map(re.escape, _MORNING + _AFTERNOON))
# No date is longer, even with its time and zone. Longer text meets no pattern.
_LONGEST = 120

#: Which of three short numbers comes first.
Order = Literal["day", "month", "year"]

#: Splits a cell into its day, its time and whatever follows that. Arrow reads it too.
PARTS = (
    r"^(?P<day>.*?)(?:(?:t|[T ,]+(?:(?:at|às?|alle|om|um|в|[ov]) )?)"
    rf"(?P<clock>(?:(?i:{_HALF}) ?)?\d\d?:\d\d(?::\d\d)?)"
    r"(?:[.,]\d+)?(?P<rest>.*))?$"
)

#: Java and Unix put the year last, "Sat Feb 14 18:53:00 UTC 2026": this moves it before the time.
YEAR_LAST = (r"^(\w{3} \w{3} +\d\d?) (\d\d:\d\d:\d\d)(?: [\w+:-]+)? (\d{4})$", r"\1 \3 \2")

_TOKEN = re.compile(r"[0-9]{1,9}|[^\W\d_]+")
_FILLERS = frozenset(
    {"st", "nd", "rd", "th", "of", "de", "er", "feira", "г", "года", "r"}
    | {"年", "月", "日", "号", "년", "월", "일"}
)
# Korean closes each number with a full stop, and puts the year first: "23. 2. 27."
_YEAR_FIRST = re.compile(r"[年년]|^\d\d\. \d\d?\. \d\d?\.$")
# Jira's "27/Feb/23", where the month's name is a number.
_MONTH_BETWEEN = re.compile(r"\d\d?[-/ ]\d\d?[月월][-/ ]\d")
_YEARLESS = re.compile(
    r"(?:(?P<before>[^\W\d]+)\.?,? )?"
    r"(?:(?P<one>[0-9]{1,2})(?P<mark>[-/.月월]) ?(?P<two>[0-9]{1,2})(?P<close>[.日号일]?)"
    r"|(?P<day>[0-9]{1,2})(?:st|nd|rd|th|er|\.)?(?:[-/ ]| of | de )?(?P<month>[^\W\d]{3,})\.?"
    r"|(?P<name>[^\W\d]{3,})\.?[-/ ]?(?P<number>[0-9]{1,2})(?:st|nd|rd|th)?)"
    r",? ?\(?(?P<after>[^\W\d]*)\.?\)?"
)
# The year before each Japanese era began.
_ERAS = {"令和": 2018, "r": 2018, "平成": 1988, "h": 1988}
_ERA = re.compile(r"(?i)(令和|平成|r|h) ?(元|[0-9]{1,2})(?=[年./-][0-9]+[月./-][0-9])")
# Java's older names for Czech months and for March in German, which Jira still writes.
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_ROMAN_DATE = re.compile(rf"(?i)(\d\d?)/({'|'.join(_ROMAN)})/(\d+)")
_OTHER_NAMES = {"de": {"mrz": 3}}
_CLOCK = re.compile(
    rf"(?:(?P<before>{_HALF}) ?)?(?P<hour>\d\d?):(?P<minute>\d{{1,9}})(?::(?P<second>\d{{1,9}}))? ?"
    rf"(?:(?P<half>[ap])\.? ?m\b\.?|(?P<after>{_HALF}))? ?"
    r"(?:[a-z]{1,5})? ?(?:[-+]\d\d?:?(?:\d\d)?)? ?(?:\(.*\))?"
)


def is_date(text: str) -> bool:
    if len(text) > _LONGEST:
        return False
    parts = re.match(PARTS, re.sub(*YEAR_LAST, text))
    return bool(parts and (parse_day(parts["day"], "day") or parse_day(parts["day"], "month")))


def parse_day(text: str, order: Order) -> date | None:
    if len(text) > 40:
        return None
    if roman := _ROMAN_DATE.fullmatch(text):
        return parse_day(f"{roman[1]}/{_ROMAN.index(_folded(roman[2])) + 1}/{roman[3]}", "day")
    if era := _ERA.match(text):
        text = f"{_ERAS[era[1].lower()] + int(era[2].replace('元', '1'))}{text[era.end() :]}"
    tokens = [token for token in _TOKEN.findall(_folded(text)) if token not in _FILLERS]
    digits = [token for token in tokens if token.isascii() and token.isdigit()]
    names = tuple(token for token in tokens if token not in digits)
    if re.fullmatch(r"(19|20)[0-9]{6}", text):
        digits = [text[:4], text[4:6], text[6:]]
    if len(digits) == 2 and names and (named := _month(names)):
        year, day = digits if len(digits[0]) == 4 else digits[::-1]
        month = str(named)
    elif len(digits) != 3 or (names and _month(names) != 0):
        return None
    elif len(digits[0]) == 4 or _YEAR_FIRST.search(text) or order == "year":
        year, month, day = digits
    elif order == "day" or _MONTH_BETWEEN.match(text):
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


def yearless_day(text: str) -> date | None:
    """What a whole cell such as "4/1 10:30" may be, in either order."""
    if len(text) > 40 or not (parts := re.match(PARTS, text)):
        return None
    # What follows the time may be the year.
    if parts["clock"] and parse_clock(parts["clock"] + parts["rest"]) is None:
        return None
    return parse_yearless(parts["day"], "month") or parse_yearless(parts["day"], "day")


def parse_yearless(text: str, order: Order) -> date | None:
    """A day such as "4/1(火)", "4月1日", "1-Apr" or "01.04.", in `ANY_YEAR`."""
    if len(text) > 40 or not (match := _YEARLESS.fullmatch(_folded(text))):
        return None
    if any(word and not weekdays_in(word) for word in (match["before"], match["after"])):
        return None
    if match["one"]:
        month, day = int(match["one"]), int(match["two"])
        # East Asia puts the month first, and those who write full stops put the day first.
        asian = max(text) >= "\u3000"
        if not asian and (order == "day" or match["mark"] == "."):
            month, day = day, month
    else:
        month = _month((match["month"] or match["name"],)) or 0
        day = int(match["day"] or match["number"])
    try:
        return date(ANY_YEAR, month, day)
    except ValueError:
        return None


def weekdays_beside(text: str) -> int:
    """The `weekdays_in` the word before or after a day that has no year."""
    match = _YEARLESS.fullmatch(_folded(text)) if len(text) <= 40 else None
    word = match and (match["before"] or match["after"])
    return weekdays_in(word) if word else 0


def weekdays_in(word: str) -> int:
    """A bit for each weekday that the word names in some language, Monday lowest."""
    return _weekdays().get(_folded(word).strip("()."), 0)


def parse_long_period(text: str) -> date | None:
    """The first day of a month or week, such as "2026-03", "March 2026" or "2026-W11"."""
    if len(text) > 40:
        return None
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
    match = len(text) <= _LONGEST and _CLOCK.fullmatch(text.strip().casefold())
    if not match:
        return None
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if (half := match["half"] or match["before"] or match["after"]) and hour <= 12:
        hour = hour % 12 + (12 if half in ("p", *_AFTERNOON) else 0)
    if hour > 23 or minute > 59 or second > 60:
        return None
    return (hour * 3600 + minute * 60 + min(second, 59)) / 86_400


def _folded(text: str) -> str:
    # Turkish has an I with a dot and one without, in each case.
    return text.replace("İ", "i").casefold().replace("\u0131", "i")


@cache
def _weekdays() -> dict[str, int]:
    from babel import Locale

    bits: dict[str, int] = {"tues": 2, "thur": 8, "thurs": 8}
    for language in LANGUAGES:
        for width in ("abbreviated", "short", "wide"):
            for day, name in Locale(language).days["format"][width].items():
                word = _folded(name).rstrip(".")
                bits[word] = bits.get(word, 0) | 1 << day
    return bits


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
                names.setdefault(_folded(name).rstrip(".").removesuffix("-feira"), 0)
            for month, name in locale.months[context][width].items():
                names[_folded(name).rstrip(".")] = month
    # Trackers cut names shorter or longer than Babel does: "sep" and "sept".
    cuts = {(name[:size], month) for name, month in names.items() if month for size in (3, 4)}
    for cut, month in cuts:
        if sum(cut == other for other, _ in cuts) == 1:
            names.setdefault(cut, month)
    return names
