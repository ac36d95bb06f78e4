"""What a type, label, status or resolution means, in each language."""

from __future__ import annotations

import re
from collections.abc import Collection

from reliability_core.reading.schema.headers import words
from reliability_core.text import clean, key

#: Mark a bug wherever they stand as a whole word.
BUG_WORDS = words(
    "bug, bugs, defect, defects, fault, regression, bogue, anomalie, défaut, defecto, defekt"
)
#: Mark a bug only on their own: "error handling" is a topic.
BUG_NAMES = words("error, errores, erreur, erro, fallo, fehler, failure, crash, ошибка, 缺陷")
#: Japanese has no spaces to mark a whole word.
_JAPANESE_BUG = re.compile(r"(?<![デ非])(バグ|不具合|障害|欠陥)(?!で[はな]|以外|なし)")
_NEGATIONS = words("not, non, no, pas, kein")
_ARTICLES = words("a, an, un, une, es, our")
#: After a word for a bug, these make it a kind of work: "regression test".
_ACTIVITIES = words("test, tests, testing, tolerance, bash, bounty")

#: Types that are plainly not bugs.
OTHER_WORK = words(
    "task, subtask, story, user story, epic, feature, new feature, feature request, enhancement, "
    "improvement, change request, support, question, documentation, product backlog item, tâche, "
    "récit, tarea, historia, aufgabe, unterstützung, 機能, サポート, タスク, 要望, 仕様変更, 質問"
)

#: Reports that turned out not to be bugs.
NOT_FAULTS = words(
    "duplicate, duplicated, dup, dupe, invalid, rejected, declined, not a bug, not a defect, "
    "not a problem, not an issue, no change required, cannot reproduce, can't reproduce, "
    "can not reproduce, could not reproduce, unable to reproduce, not reproducible, "
    "unreproducible, cannot be reproduced, no repro, not repro, works for me, as designed, "
    "by design, works as designed, working as designed, works as intended, working as intended, "
    "doublon, dupliqué, invalide, non valide, rejeté, rejetée, refusé, impossible à reproduire, "
    "impossible de reproduire, non reproductible, ne peut pas être reproduit, pas un bug, "
    "duplicado, duplicada, rechazado, rechazada, inválido, no válido, no es un error, "
    "no se puede reproducir, no reproducible, duplikat, abgewiesen, abgelehnt, ungültig, "
    "kein fehler, nicht reproduzierbar, kann nicht reproduziert werden, "
    "重複, 却下, 無効, 再現せず, 再現しない, 再現不可, 再現なし, 仕様, 仕様通り, 仕様どおり, 非バグ"
)
#: Bugs that left the backlog without being fixed.
NOT_FIXED = words(
    "won't fix, won't do, will not fix, not planned, not fixable, abandoned, later, deferred, "
    "obsolete, incomplete, canceled, cancelled, removed, moved, expired, inactive, auto closed, "
    "timed out, workaround, information provided, copied to backlog, ne sera pas corrigé, "
    "ne sera pas fait, incomplet, annulé, no se solucionará, no se corregirá, no se hará, "
    "incompleta, cancelado, cancelada, wird nicht behoben, wird nicht gemacht, unvollständig, "
    "abgebrochen, 対応しない, 修正しない, 対応不要, 見送り"
)
OPEN = words(
    "open, opened, new, reopened, reopen, to do, backlog, in progress, in review, patch available, "
    "assigned, active, approved, committed, proposed, doing, confirmed, unconfirmed, triage, "
    "blocked, on hold, pending, feedback, unresolved, not fixed, selected for development, "
    "ouvert, ouverte, rouvert, rouverte, réouvert, nouveau, à faire, a faire, en cours, "
    "non résolu, abierta, abierto, reabierta, reabierto, nueva, por hacer, tareas por hacer, "
    "en curso, en progreso, sin resolver, offen, neu, erneut geöffnet, wieder geöffnet, "
    "zu erledigen, in arbeit, in bearbeitung, nicht erledigt, ungelöst, 新規, 進行中, "
    "フィードバック, 未対応, 未着手, 未解決, 未完了, 対応中, 処理中, 調査中, 修正中, 保留, "
    "再オープン"
)
CLOSED = words(
    "closed, resolved, done, fixed, verified, completed, complete, released, fermé, fermée, "
    "résolu, résolue, terminé, terminé(e), fini, cerrada, cerrado, resuelta, resuelto, "
    "finalizada, finalizado, listo, hecho, geschlossen, erledigt, gelöst, fertig, behoben, "
    "終了, 解決, 解決済, 解決済み, 完了, 対応完了, 修正完了, 修正済, 修正済み, 対応済, 対応済み, "
    "処理済み, 確認済, 確認済み, クローズ, 済"
)


def is_one_of(value: str, known: Collection[str]) -> bool:
    """Whether a whole value is a known word. Teams number theirs: "3 - Closed"."""
    return key(value).lstrip("0123456789") in known


def means(value: str, known: Collection[str]) -> bool:
    """Whether a value, or a part of one such as "status::duplicate", is a known word."""
    parts = (value, *re.split(r"[:/()]| - ", clean(value)))
    return any(is_one_of(part, known) for part in parts if part)


def is_bug(value: str) -> bool:
    value = clean(value)
    found = ["", *(w for w in re.findall(r"[^\W_]+", value.casefold()) if w not in _ARTICLES), ""]
    for before, word, after in zip(found, found[1:], found[2:], strict=False):
        if word in BUG_WORDS and before not in _NEGATIONS and after not in _ACTIVITIES:
            return True
    return means(value, BUG_NAMES) or bool(_JAPANESE_BUG.search(value))
