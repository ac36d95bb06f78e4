"""How words are compared, and the words for units of time, totals and empty cells.

In every table of words, they are separated by commas and compared by `key`.
"""

import re

from reliability_core.reading.schema.trackers import HEADERS
from reliability_core.text import clean, key

#: Units of time that number the periods: "Week 14" is one week, not fourteen.
PERIOD_UNITS = {
    "day": "day, days, d, 日, 日目",
    "working day": "working day, working days, test day",
    "week": "week, weeks, wk, w, week no, week number, test week, cw, kw, woche, semaine, semana, "
    "週, 第週, 週目",
    "month": "month, months, monat, mois, mes, 月",
    "year": "year, years",
    "sprint": "sprint, iteration",
    "build": "build",
    "period": "period, interval",
}
#: Units of time that are read from a clock.
CLOCK_UNITS = {
    "CPU hour": "cpu hour, cpu hours",
    "CPU second": "cpu second, cpu seconds",
    "test hour": "test hour, test hours",
    "hour": "hour, hours, h, hr, hrs",
    "minute": "minute, minutes, min",
    "second": "second, seconds, sec, s",
    "time unit": "time, times, test time, cpu time, execution time, elapsed time",
}
EFFORT_UNITS = {"test hour": "hour, 時間", "test case": "case, tests"}

#: Where Babel is asked for the names of months and weekdays.
LANGUAGES = ("en", "de", "fr", "es", "pt", "it", "nl", "sv", "da", "pl", "ru", "tr", "ja")

# Jira wraps the names of custom fields. Only those that say the same in every team are read.
_CUSTOM = re.compile(
    r"(?i)(?:custom field|champs? personnalisés?|campo personalizado|benutzerdefinierte\w? \w+)"
    r" \((severity|gravité|severidad|schweregrad|found in(?: version)?)\)"
)
# Flattened JSON and Azure DevOps' reference names: "fields.status.name", "System.State".
_PATH = re.compile(r"(?i)^(?:fields\.)?(?:system\.|microsoft\.vsts\.\w+\.)?|\.(?:name|title)$")


def words(text: str) -> tuple[str, ...]:
    return tuple(key(word) for word in text.split(","))


def keys_of(header: str) -> tuple[str, ...]:
    """What a header may be known by: "Created (UTC)" and "Custom field (Severity)" have two."""
    header = _PATH.sub("", clean(header))
    if custom := _CUSTOM.fullmatch(header):
        return (key(custom[1]),)
    aside = re.fullmatch(r"(.+?) ?[(\[](.*)[)\]]", header)
    if not aside:
        return (key(header),)
    # "Bugs (cumulative)" is not "Bugs".
    return key(header), key(aside[2] + aside[1]), key(aside[1])


#: Part of a header whose dates never say when a bug was found.
PLANNED = re.compile(
    r"(?i)\bdue|deadline|target|planned|viewed|échéance|vencimiento|fällig|abgabe|期日|期限|予定"
)

#: Cells that mean "nothing here", in lower case.
BLANKS = ("", "-", "--", "---", "n/a", "#n/a", "na", "nan", "nat", "null", "none")
RUNNING = words("cumul, kumul, running, so far, to date, 累")
TOTALS = words("total, totals, grand total, sum, summe, gesamt, 合計, 総計, 計")


def _by_role() -> dict[str, tuple[str, ...]]:
    found: dict[str, tuple[str, ...]] = {}
    for roles in HEADERS.values():
        for role, headers in roles.items():
            found[role] = found.get(role, ()) + words(headers)
    found["period"] += tuple(UNITS)
    return found


UNITS = {word: unit for unit, text in (PERIOD_UNITS | CLOCK_UNITS).items() for word in words(text)}
ROLE_WORDS = _by_role()
HEADER_WORDS = frozenset(word for known in ROLE_WORDS.values() for word in known)
