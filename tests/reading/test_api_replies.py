"""Replies in the shapes of the trackers' REST APIs. All data here is simulated."""

import json

import pytest

from reliability_core.bugs.reports import Outcome

FOUND, FIXED = "2026-03-02T09:00:00Z", "2026-03-04T09:00:00Z"


def named(name, **more):
    return {"name": name, **more}


# Each makes issue 1 fixed, 2 reopened under a status of the team's own, and 3 a duplicate.
def jira(n):
    status = named("Done", statusCategory={"key": "indeterminate" if n == 2 else "done"})
    fields = {
        "summary": "Crash",
        "issuetype": named("Bug"),
        "status": status,
        "resolution": named("Duplicate" if n == 3 else "Fixed"),
        "created": FOUND,
        "resolutiondate": FIXED,
        "priority": named("Critical"),
        "components": [named("UI")],
        "fixVersions": [named("2.0")],
        "versions": [named("1.0")],
    }
    return {"id": f"900{n}", "key": f"K-{n}", "fields": fields}


def github(n):
    return {
        "id": 9000 + n,
        "number": n,
        "title": "Crash",
        "type": named("Bug"),
        "labels": [named("Critical")],
        "state": "open" if n == 2 else "closed",
        "state_reason": ["completed", "reopened", "duplicate"][n - 1],
        "created_at": FOUND,
        "closed_at": FIXED,
        "milestone": {"title": "1.0"},
    }


def gitlab(n):
    return {
        "id": 9000 + n,
        "iid": n,
        "title": "Crash",
        "type": "ISSUE",
        "severity": "UNKNOWN",
        "labels": ["type::bug", "Critical"],
        "state": "opened" if n == 2 else "closed",
        "created_at": FOUND,
        "closed_at": FIXED,
        "milestone": {"title": "1.0"},
        "_links": {"closed_as_duplicate_of": "issues/1" if n == 3 else None},
    }


def redmine(n):
    link = {"issue_id": 3, "issue_to_id": 1, "relation_type": "duplicates"}
    return {
        "id": n,
        "subject": "Crash",
        "tracker": named("Bug"),
        "status": named("Resolved" if n == 2 else "Shipped", is_closed=n != 2),
        "priority": named("Critical"),
        "category": named("UI"),
        "fixed_version": named("2.0"),
        "custom_fields": [named("Affected version", value=["1.0"]), named("Status", value="New")],
        "relations": [] if n == 2 else [link],
        "created_on": FOUND,
        "closed_on": FIXED,
    }


def azure(n):
    fields = {
        "System.Title": "Crash",
        "System.WorkItemType": "Bug",
        "System.State": "Active" if n == 2 else "Closed",
        "System.Reason": "Duplicate" if n == 3 else "Verified",
        "System.AreaPath": "UI",
        "System.CreatedDate": FOUND,
        "Microsoft.VSTS.Common.ClosedDate": "2026-03-09T09:00:00Z",
        "Microsoft.VSTS.Common.ResolvedDate": FIXED,
        "Microsoft.VSTS.Common.Severity": "Critical",
        "Microsoft.VSTS.Build.FoundIn": "1.0",
    }
    return {"id": n, "rev": 4, "fields": fields}


def backlog(n):
    return {
        "id": 9000 + n,
        "issueKey": f"K-{n}",
        "summary": "Crash",
        "issueType": named("バグ"),
        "status": named("確認済み", id=51) if n == 2 else named("完了", id=4),
        "resolution": named("重複", id=3) if n == 3 else named("対応済み", id=0),
        "priority": named("Critical"),
        "category": [named("UI")],
        "versions": [named("1.0")],
        "milestone": [named("2.0")],
        "created": FOUND,
    }


@pytest.mark.parametrize(
    ("issue", "wrap", "first"),
    [
        (jira, lambda items: {"issues": items, "isLast": True}, "K-1"),
        (github, list, "1"),
        (gitlab, list, "1"),
        (redmine, lambda items: {"issues": items, "total_count": 3}, "1"),
        (azure, lambda items: {"count": 4, "value": [None, *items]}, "1"),
        (backlog, list, "K-1"),
    ],
)
def test_a_reply_is_read_in_full(read, issue, wrap, first):
    reading = read(json.dumps(wrap([issue(n) for n in (1, 2, 3)])))
    reports = reading.bugs.reports
    assert reports.outcome.tolist() == [Outcome.FIXED, Outcome.OPEN, Outcome.REJECTED]
    assert (reports.id[0].as_py(), reports.title[0].as_py()) == (first, "Crash")
    assert str(reports.found[0]) == "2026-03-02"
    assert str(reports.closed[0]) == ("NaT" if issue is backlog else "2026-03-04")
    assert reading.filters[reading.columns["version"]] == {"1.0": 2}
    assert reading.bugs.serious_values == ("Critical",)
    if issue not in (github, gitlab):
        assert reading.filters[reading.columns["component"]] == {"UI": 2}


@pytest.mark.parametrize(
    "reply",
    [
        {"errorMessages": ["No entry"], "errors": {}},
        {"errorMessages": [], "errors": {"jql": "No entry"}},
        {"message": "No entry", "documentation_url": "", "status": "401"},
        {"message": "No entry"},
        {"message": {"base": ["No entry"]}},
        {"error": "No entry"},
        {"error": "invalid_token", "error_description": "No entry"},
        {"$id": "1", "innerException": None, "message": "No entry", "typeKey": "Denied"},
        {"errors": ["No entry"]},
        {"error": True, "code": 306, "message": "No entry"},
        {"errors": [{"message": "No entry", "code": 11, "moreInfo": ""}]},
        {"data": None, "errors": [{"message": "No entry"}]},
    ],
)
def test_an_error_is_quoted(refusal, reply):
    message = refusal(json.dumps(reply)).message
    assert message.code == "json-tracker-error"
    assert "No entry" in message


def test_counts_named_errors_are_no_error(read):
    assert read('{"errors": [5, 3, 1]}').history.total == 9
