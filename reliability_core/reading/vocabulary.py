"""The words that trackers and teams use. A new tracker or language is a row in a table here.

Words are separated by commas, and compared by `key`.
"""

import re
import unicodedata

#: For each source, the headers of each role. Where a file has several, the earliest here wins.
#: "filter" marks other columns worth filtering on.
HEADERS: dict[str, dict[str, str]] = {
    "Jira": {
        "created": "Created",
        "fixed": "Resolved",
        "updated": "Updated",
        "type": "Issue Type",
        "labels": "Labels",
        "status": "Status",
        "resolution": "Resolution",
        "version": "Affects Version/s, Affects versions, Affects version",
        "id": "Issue key, Issue id, Key",
        "filter": "Fix Version/s, Fix versions, Priority, Severity, Component/s, Project name",
    },
    "Jira, French": {
        "created": "Création",
        "fixed": "Résolu",
        "updated": "Mise à jour",
        "type": "Type de ticket",
        "labels": "Étiquettes",
        "status": "État",
        "resolution": "Résolution",
        "version": "Affecte la/les version(s)",
        "filter": "Priorité, Composants",
    },
    "Jira, Spanish": {
        "created": "Creada",
        "fixed": "Resuelta",
        "updated": "Actualizada",
        "type": "Tipo de Incidencia",
        "labels": "Etiquetas",
        "status": "Estado",
        "resolution": "Resolución",
        "version": "Versiones afectadas",
        "filter": "Prioridad, Componentes",
    },
    "Jira, German": {
        "created": "Erstellt",
        "fixed": "Erledigt",
        "updated": "Aktualisiert",
        "type": "Vorgangstyp",
        "labels": "Stichwörter",
        "resolution": "Lösung",
        "version": "betrifft Version(en)",
        "filter": "Priorität, Komponente(n)",
    },
    "A team's bug list": {
        "created": "Date found, Found, Found on, Found date, Reported, Date reported, Reported on, "
        "Created date, Date created, Created at, Created on, Opened, Date opened, Detected",
        "fixed": "Date fixed, Fixed, Fixed on, Fixed date, Fix date, Closed, Closed date, "
        "Date closed, Closed at, Closed on, Resolved date, Date resolved, Resolved at, Completed",
        "updated": "Updated at, Last updated, Modified, Changed",
        "type": "Type, Tracker, Work item type",
        "labels": "Label",
        "status": "State",
        "version": "Version, Found in, Release, Milestone, Target version",
        "id": "ID, #, No, Number, Bug, Bug ID, Defect, Defect ID, Failure, Failure number, Ticket",
        "filter": "Component, Module, Category, Product, Project, Platform",
    },
    "A team's bug list, Japanese": {
        "created": "発見日, 起票日, 作成日",
        "fixed": "修正日, 完了日, 終了日",
        "updated": "更新日",
        "type": "トラッカー, 種別",
        "status": "ステータス, 状態",
        "version": "バージョン, 対象バージョン",
        "id": "番号",
        "filter": "優先度, 重要度",
    },
    "SFRAT": {
        "period": "T",
        "count": "FC",
        "total": "CFC",
        "id": "FN",
        "gap": "IF",
        "time": "FT",
    },
    "SRATS": {"count": "fault", "indicator": "indicator"},
    "A team's counts": {
        "period": "Date, Week ending, Week starting, Week of, Period, Interval, 日付",
        "count": "Bugs, Faults, Failures, Defects, Errors, Count, Found, New, Detected, Opened, "
        "Created, Reported, Bugs found, Faults found, Defects found, New bugs, New defects, "
        "Bug count, Fault count, Failure count, Defect count, Number of bugs, Number of faults, "
        "Number of failures, Number of defects, 件数, バグ数, 検出数, 発見数, 不具合数",
        "total": "Cumulative, Running total, Cumulative bugs, Cumulative faults, Cumulative count, "
        "Cumulative failures, Cumulative defects, Cumulative found, Total, Total bugs, "
        "Total faults, Total failures, Total defects, Total found, 累計, 累積, 累積件数",
        "fixed_count": "Fixed, Resolved, Closed, Corrected, Bugs fixed, Faults fixed, "
        "Defects fixed, 修正数",
        "effort": "Effort, Test effort, Test hours, Hours, Hours tested, Person hours, CPU hours, "
        "Test cases, Tests run, Tests, Cases, 工数",
    },
    "A team's failure log": {
        "time": "Failure time, Failure times, Time of failure, Cumulative time",
        "gap": "Gap, Gaps, Time between failures, TBF, Interfailure time, Time since last failure",
    },
}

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

#: Row counts at which an export is cut short.
EXPORT_CAPS = {500: "Redmine", 1000: "Jira", 10_000: "Jira Cloud"}


def clean(text: str) -> str:
    """Text without full-width forms or stray spaces."""
    return " ".join(unicodedata.normalize("NFKC", text).split())


def key(text: str) -> str:
    """Text as it is compared with these tables: only its letters and digits, in one case."""
    text = clean(text).casefold()
    return re.sub(r"[\W_]+", "", text) or text


def words(text: str) -> tuple[str, ...]:
    return tuple(key(word) for word in text.split(","))


def keys_of(header: str) -> tuple[str, ...]:
    """What a header may be known by: "Created (UTC)" and "Custom field (Severity)" have two."""
    header = clean(header)
    if custom := re.fullmatch(r"(?i)custom field \((severity|found in)\)", header):
        return (key(custom[1]),)
    aside = re.fullmatch(r"(.+?) ?[(\[](.*)[)\]]", header)
    if not aside:
        return (key(header),)
    # "Bugs (cumulative)" is not "Bugs".
    return key(header), key(aside[2] + aside[1]), key(aside[1])


#: Mark a bug wherever they stand as a whole word.
BUG_WORDS = words("bug, bugs, defect, defects, fault, regression, bogue, anomalie, defecto")
#: Mark a bug only on their own: "error handling" is a topic.
BUG_NAMES = words("error, fehler, failure, crash, バグ, 不具合, 障害, 欠陥")
NEGATIONS = words("not, non, no")

NOT_FAULTS = words(
    "duplicate, duplicated, invalid, rejected, not a bug, not a defect, not a problem, "
    "cannot reproduce, can't reproduce, could not reproduce, unable to reproduce, "
    "not reproducible, works for me, as designed, by design, works as designed, "
    "doublon, dupliqué, invalide, rejeté, impossible à reproduire, "
    "duplicado, duplicada, rechazada, no se puede reproducir, "
    "duplikat, abgewiesen, ungültig, nicht reproduzierbar, 重複, 却下, 再現せず, 仕様"
)
#: Faults that left the backlog without being fixed.
NOT_FIXED = words(
    "won't fix, won't do, will not fix, not planned, abandoned, later, deferred, obsolete, "
    "incomplete, canceled, cancelled, auto closed, workaround, information provided, "
    "ne sera pas corrigé, no se solucionará, wird nicht behoben, 対応しない"
)
OPEN = words(
    "open, opened, new, reopened, to do, backlog, in progress, in review, patch available, "
    "assigned, active, confirmed, unconfirmed, triage, blocked, on hold, feedback, unresolved, "
    "selected for development, ouvert, rouvert, à faire, en cours, non résolu, abierta, reabierta, "
    "por hacer, en curso, sin resolver, offen, neu, erneut geöffnet, zu erledigen, in arbeit, "
    "in bearbeitung, nicht erledigt, 新規, 進行中, 未対応, 対応中"
)
CLOSED = words(
    "closed, resolved, done, fixed, verified, completed, released, fermé, fermée, résolu, terminé, "
    "terminé(e), cerrada, resuelta, finalizada, geschlossen, erledigt, gelöst, fertig, "
    "終了, 解決, 完了, 修正済み"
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
