import json
from datetime import date

import numpy as np
import pytest

# Each export tells one story: a bug fixed on 16 March, one reopened, a duplicate and a task.
EXPORTS = {
    "Jira": """\
Summary,Issue key,Issue Type,Status,Resolution,Created,Updated,Last Viewed,Resolved,Due date,\
Labels,Labels,Custom field (Created),Custom field (Pull request),Status Category
a,A-1,Bug,Shipped,Done,13/Mar/26 6:53 PM,16/Mar/26 9:00 AM,01/Jun/26 9:00 AM,16/Mar/26 9:00 AM,,,,,#4,Done
b,A-2,Bug,QA again,Done,14/Mar/26 9:00 AM,18/Mar/26 9:00 AM,,15/Mar/26 9:00 AM,01/Dec/26,ui,,,,In Progress
c,A-3,Bug,Closed,Done,14/Mar/26 9:00 AM,15/Mar/26 9:00 AM,,15/Mar/26 9:00 AM,,ui,duplicate,,,Done
d,A-4,Task,To Do,,02/Mar/26 9:00 AM,02/Mar/26 9:00 AM,,,,bug,,,,To Do
""",  # noqa: E501
    "Jira, French": """\
Clé de ticket,Type de ticket,État,Résolution,Création,Mise à jour,Résolu
A-1,Bug,Terminé(e),Terminé,13/mars/26 18:53,,16/mars/26 09:00
A-2,Bogue,Rouvert,,14/mars/26 09:00,18/mars/26 09:00,15/mars/26 09:00
A-3,Bug,Fermé,Doublon,14/mars/26 09:00,,15/mars/26 09:00
A-4,Tâche,À faire,,19/févr./26 09:00,,
""",
    "Jira, Spanish": """\
Clave de incidencia,Tipo de Incidencia,Estado,Resolución,Creada,Actualizada,Resuelta
A-1,Error,Finalizada,Listo,13/mar/26 6:53 p. m.,,16/mar/26 9:00 AM
A-2,Error,Reabierta,,14/mar/26 9:00 AM,18/mar/26 9:00 AM,15/mar/26 9:00 AM
A-3,Error,Cerrada,Duplicado,14/mar/26 9:00 AM,,15/mar/26 9:00 AM
A-4,Tarea,Tareas por hacer,,04/ago/25 9:00 AM,,
""",
    "Jira, German": """\
Vorgangsschlüssel;Vorgangstyp;Status;Lösung;Erstellt;Aktualisiert;Erledigt
A-1;Bug;Fertig;Fertig;13/Mär/26 18:53;;16/Mrz/26 09:00
A-2;Fehler;Erneut geöffnet;;14/Mär/26 09:00;18/Mär/26 09:00;15/Mär/26 09:00
A-3;Bug;Geschlossen;Duplikat;14/Mär/26 09:00;;15/Mär/26 09:00
A-4;Aufgabe;Zu erledigen;;04/Dez/25 09:00;;
""",
    "GitHub, saved by a script": """\
number,state,state_reason,labels,created_at,updated_at,closed_at
1,closed,completed,"[{'name': 'bug', 'description': 'Not a duplicate'}]",2026-03-13,,2026-03-16
2,open,reopened,"['ui', 'bug']",2026-03-14,2026-03-18,
3,closed,duplicate,['bug'],2026-03-14,,2026-03-15
4,open,,"[{'name': 'debug', 'description': 'Helps to find a bug'}]",2026-03-02,,
""",
    "GitLab": """\
Issue ID,State,Due Date,Created At (UTC),Updated At (UTC),Closed At (UTC),Milestone,Labels
1,Closed,,2026-03-13 18:53:00,,2026-03-16 09:00:00,1.0,"type::bug,ui"
2,Open,2026-12-01,2026-03-14 09:00:00,2026-03-18 09:00:00,,1.0,type::bug
3,Closed,,2026-03-14 09:00:00,,2026-03-15 09:00:00,,"closed::duplicate,type::bug"
4,Open,,2026-03-02 09:00:00,,,,type::feature
""",
    "Redmine": """\
#,Tracker,Status,Updated,Start date,Created,Closed
1,Bug,Closed,,03/01/2026,03/13/2026 06:53 PM,03/16/2026 09:00 AM
2,Bug,Feedback,03/18/2026 09:00 AM,,03/14/2026 09:00 AM,03/15/2026 09:00 AM
3,Bug,Rejected,,,03/14/2026 09:00 AM,03/15/2026 09:00 AM
4,Feature,New,,,03/02/2026 09:00 AM,
""",
    "Redmine, Japanese": """\
#,トラッカー,ステータス,更新日,期日,発生日,作成日,終了日
1,バグ,終了,,,2026/03/01,2026/03/13 18:53,2026/03/16 09:00
2,バグ,フィードバック,2026/03/18 09:00,2026/12/01,,2026/03/14 09:00,2026/03/15 09:00
3,バグ,却下,,,,2026/03/14 09:00,2026/03/15 09:00
4,機能,新規,,,,2026/03/02 09:00,
""".encode("cp932"),
    "Redmine, German": """\
#;Tracker;Status;Priorität;Aktualisiert;% erledigt;Angelegt;Geschlossen am
1;Fehler;Erledigt;Hoch;;100;13.03.2026 18:53;16.03.2026 09:00
2;Fehler;In Bearbeitung;Hoch;18.03.2026 09:00;50;14.03.2026 09:00;15.03.2026 09:00
3;Fehler;Abgewiesen;Hoch;;0;14.03.2026 09:00;15.03.2026 09:00
4;Unterstützung;Neu;Hoch;;0;31.12.2025 09:00;
""".encode("latin-1"),
    "Azure DevOps": """\
ID,Work Item Type,State,Reason,Tags,Created Date,Changed Date,Resolved Date,Closed Date
1,Bug,Resolved,Fixed,a; b,3/13/2026 6:53:00 PM,,3/16/2026 9:00:00 AM,
2,Bug,Testing,Not fixed,,3/14/2026 9:00:00 AM,3/18/2026 9:00:00 AM,,
3,Bug,Closed,Duplicate,,3/14/2026 9:00:00 AM,,,3/15/2026 9:00:00 AM
4,User Story,New,New,,3/2/2026 9:00:00 AM,,,
""",
    "Linear": """\
ID,Status,Labels,Cycle End,Created,Updated,Completed,Canceled
E-1,Done,"Bug, API",2026-04-01,2026-03-13T18:53:00.405Z,,2026-03-16T09:00:00.000Z,
E-2,Todo,Bug,,Sat Mar 14 2026 09:00:00 GMT+0000 (GMT),2026-03-18T09:00:00.000Z,,
E-3,Duplicate,Bug,,2026-03-14T09:00:00.000Z,,,2026-03-15T09:00:00.000Z
E-4,Backlog,Improvement,,2026-03-02T09:00:00.000Z,,,
""",
    "A team's sheet": """\
No,Category,Status,Date raised,Target date,Date fixed
1,Non-critical bug,3 - Closed,13 March 2026,,16 March 2026
2,Bug,1 - Open,14 March 2026,1 May 2026,18 March 2026
3,Bug,4 - Not a bug,14 March 2026,,
4,Change request,1 - Open,2 March 2026,,
""",
    "A team's sheet, Japanese": """\
障害管理表,,,,,
No.,区分,対応状況,発生日,修正予定日,対応完了日
1,プログラムバグ,対応済,令和8年3月13日,,2026/3/16(月)
2,不具合,調査中,2026年3月14日,2026/5/1,R8.3.18
3,不具合,完了（仕様通り）,46095,,
4,要望,未着手,2026/3/2,,
""",
}


@pytest.mark.parametrize("tracker", EXPORTS)
def test_every_tracker_gives_the_same_history(read, tracker):
    reading = read(EXPORTS[tracker])
    history = reading.history
    assert (history.calendar.start, history.counts.tolist()) == (
        date(2026, 3, 13),
        [1, 1, 0, 0, 0, 0],
    )
    assert np.ceil(history.fixes.closed).tolist() == [4, np.inf]
    assert list(reading.left_out.values()) == [1, 1]
    assert history.warnings == ()


def issue(day, **fields):
    return {"state": "open", "labels": [{"name": "bug"}], "created_at": f"2026-03-{day}", **fields}


def test_githubs_api_mixes_in_pull_requests(read):
    issues = [
        issue(13, state="closed", state_reason="not_planned", closed_at="2026-03-15"),
        issue(14, labels=["bug"], type=None),
        issue(14, labels=[], type={"name": "Bug"}),
        issue(15, pull_request={"url": "pulls/4"}),
        issue(15, type={"name": "Feature"}),
    ]
    reading = read(json.dumps(issues))
    assert reading.left_out == {"a pull request": 1, "another type": 1}
    assert reading.history.counts.tolist() == [1, 2, 0]
    assert not reading.history.fixes.timed[0]


def test_gh_lists_thirty_issues_unless_told_otherwise(read):
    row = {"state": "CLOSED", "labels": [{"name": "bug"}], "closedAt": "2026-03-31T09:00:00Z"}
    issues = [
        {**row, "createdAt": f"2026-03-{day:02}T09:00:00Z", "stateReason": "COMPLETED"}
        for day in range(1, 31)
    ]
    issues[3]["stateReason"] = "DUPLICATE"
    reading = read(json.dumps(issues))
    assert reading.left_out == {"DUPLICATE": 1}
    assert "gh issue list" in reading.history.warnings[0]


@pytest.mark.parametrize(
    "header",
    [
        "Bug ID,Status,Resolution,Opened,Changed",
        "bug_id,bug_status,resolution,opendate,changeddate",
    ],
)
def test_bugzilla_has_no_fix_date(read, header):
    reading = read(
        f"{header}\n1,RESOLVED,FIXED,2026-03-13 18:53:00,2026-03-16 09:00:00\n"
        "2,NEW, ---,2026-03-14 09:00:00,2026-03-14 09:00:00\n"
        "3,RESOLVED,WORKSFORME,2026-03-14 09:00:00,2026-03-15 09:00:00\n"
    )
    assert reading.history.counts.tolist() == [1, 1, 0, 0]
    assert (reading.history.open_now, reading.left_out) == (1, {"WORKSFORME": 1})
    assert not reading.history.fixes.timed.any()


@pytest.mark.parametrize(
    "header",
    [
        "type,status,creation_time,cf_last_resolved",
        "tracker,status,created_on,closed_on",
        "fields.issuetype.name,fields.status.name,fields.created,fields.resolutiondate",
        "System.WorkItemType,System.State,System.CreatedDate,Microsoft.VSTS.Common.ClosedDate",
    ],
)
def test_the_names_that_apis_use(read, header):
    reading = read(f"{header}\ndefect,Closed,2026-03-13,2026-03-16\ntask,New,2026-03-14,\n")
    assert list(reading.columns) == ["created", "fixed", "type", "status"]
    assert reading.history.total == 1


def test_a_canceled_linear_bug_leaves_the_backlog_unfixed(read):
    fixes = read(
        "Status,Created,Completed,Canceled\nIcebox,2026-03-13,,2026-03-15\n"
        "Done,2026-03-14,2026-03-16,\n"
    ).history.fixes
    assert (fixes.closed.tolist(), fixes.timed.tolist()) == ([2.5, 3.5], [False, True])


@pytest.mark.parametrize(
    "header", ["#,Tracker,Status,Updated,Start date", "#,トラッカー,ステータス,更新日,期日"]
)
def test_an_export_with_no_creation_date_is_asked_about(refusal, header):
    error = refusal(f"{header}\n1,Bug,New,2026-03-13,2026-03-14\n")
    assert error.message.code in ("which-column-not-updated", "only-last-change")
    assert "only the last change" in str(error)


@pytest.mark.parametrize("header", ["T,FC,C,E,F", "time,kVec,cVec,Evec,FVec"])
def test_covariates_do_not_disturb_the_counts(read, header):
    history = read(f"{header}\n1,3,1,0.5,4\n2,0,2,0.25,9\n3,2,0,1.5,2\n").history
    assert (history.counts.tolist(), history.end) == ([3, 0, 2], 3)


def test_repeats_that_a_script_numbered_are_still_repeats(read):
    text = "Created,Affects Version/s,Affects Version/s.1\n2026-03-13,1.0,2.0\n2026-03-14,2.0,\n"
    assert read(text, where={"Affects Version/s": "2.0"}).history.total == 2


def test_types_that_may_all_be_kinds_of_bug_are_pointed_out(read):
    text = "Created,Type\n2026-03-13,Crash\n2026-03-14,Layout\n2026-03-15,Wording\n"
    (warning,) = read(text).history.warnings
    assert "Layout" in warning
    assert read(text, types=("Crash",)).history.warnings == ()


def test_rows_that_a_template_numbered_ahead_are_not_missing_bugs(read):
    reading = read("No,発見日,内容\n1,2026/3/13,停止\n2,,\n3,,\n")
    assert (reading.left_out, reading.history.warnings) == ({"only a number": 2}, ())


def releases(*versions):
    return "Created,Version\n" + "".join(f"2026-03-13,{version}\n" for version in versions)


def test_several_releases_lead_to_a_choice_of_one(read):
    text = releases("1.0", "2.0", "2.0", "")
    (warning,) = read(text).history.warnings
    assert "2.0 (2 bugs), 1.0 (1 bug)" in warning
    assert "--where Version=2.0" in warning
    assert read(text, where={"version": ("1.0", "2.0")}).history.warnings == ()


def test_one_release_with_a_stray_bug_is_no_cause_for_warning(read):
    assert read(releases(*["2.0"] * 12, "1.0")).history.warnings == ()
