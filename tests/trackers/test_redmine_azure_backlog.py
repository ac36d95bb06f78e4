"""What these three connectors must all do, against simulated servers."""

import time
from datetime import date

import pytest
from trackers.loopback import TOKEN, Answer
from trackers.simulated_others import Azure, Backlog, Redmine, just_now, reports, tally

from reliability_core.errors import InputError
from shipwhen.trackers import Credentials, fetch, locate, to_bytes


@pytest.fixture(params=[Redmine, Azure, Backlog])
def server(request):
    with request.param(450) as server:
        yield server


def fetched(server, earlier=None, token=TOKEN):
    return fetch(server.place(), Credentials(token), earlier)


def refusal(server, **choices):
    with pytest.raises(InputError) as caught:
        fetched(server, **choices)
    assert TOKEN not in str(caught.value)
    return caught.value.message.code


def after_first_page(server, change):
    server.meddle = lambda request, answer: (
        change(answer) if server.is_page(request) and len(server.pages()) > 1 else None
    )


def test_every_page_comes_and_nothing_personal_is_kept(server):
    snapshot = fetched(server)
    assert tally(snapshot) == (450, 45)
    kept = repr(snapshot.issues).encode() + snapshot.content + to_bytes(snapshot)
    for private in (TOKEN, "Simulated Person", "Simulated description"):
        assert private.encode() not in kept


@pytest.mark.parametrize("kind", [Redmine, Azure, Backlog])
def test_ten_thousand_bugs_take_their_pages_and_five_requests(kind):
    with kind(10_000) as server:
        assert tally(fetched(server)) == (10_000, 1000)
    assert len(server.requests) <= 10_000 // kind.page + 5


@pytest.mark.parametrize("kind", [Redmine, Backlog])
def test_a_server_may_send_smaller_pages(kind):
    with kind(130) as server:
        server.page = 25
        assert tally(fetched(server)) == (130, 13)


def test_a_bad_token_is_refused_before_any_issue_is_asked_for(server):
    assert refusal(server, token="expired") == "token-refused"
    assert len(server.requests) == 1


def test_a_token_that_expires_between_pages_is_refused(server):
    after_first_page(server, lambda answer: setattr(server, "token", "another"))
    assert refusal(server) == "token-refused"


def test_a_rate_limit_is_waited_out(server, slept):
    limit = {"Retry-After": 7}
    if server.kind == "backlog":
        limit = {"X-RateLimit-Remaining": 0, "X-RateLimit-Reset": int(time.time()) + 7}
    after_first_page(server, lambda _: len(server.pages()) == 2 and Answer({}, 429, limit))
    assert tally(fetched(server)) == (450, 45)
    assert 2 < max(slept) <= 8


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda answer: Answer(answer.body, cut=True), "tracker-cut-off"),
        (lambda answer: Answer(b"", 500), "tracker-failed"),
        (lambda answer: Answer(b"<html>Sign in</html>"), "tracker-strange-reply"),
        (lambda answer: Answer({"unheard": "of"}), "tracker-strange-reply"),
    ],
)
def test_a_page_that_fails_is_an_error(server, change, code):
    after_first_page(server, change)
    assert refusal(server) == code


def test_a_connection_that_is_cut_once_loses_nothing(server):
    after_first_page(server, lambda answer: Answer(answer.body, cut=len(server.pages()) == 2))
    assert tally(fetched(server)) == (450, 45)


def test_a_list_that_ends_early_is_an_error(server):
    nothing = {"redmine": {"issues": [], "total_count": 450}, "azure": {"value": [None]}}
    after_first_page(server, lambda answer: Answer(nothing.get(server.kind, [])))
    assert refusal(server) == "fetch-too-few"


def test_only_the_changes_come_next_time(server):
    earlier = fetched(server)
    server.add(10, updated=just_now())
    for number in (3, 4, 451):
        server.add(number, is_open=True, updated=just_now())
    server.requests.clear()
    assert tally(fetched(server, earlier)) == (451, 47)
    assert len(server.pages()) == 1


def test_a_deletion_is_noticed_though_a_new_bug_takes_its_place(server):
    earlier = fetched(server)
    del server.rows[10]
    server.add(451, updated=just_now())
    assert tally(fetched(server, earlier)) == (450, 44)


def test_days_are_those_of_this_machine(server, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "JST-9")
        time.tzset()
        try:
            rows = list(reports(fetched(server)).values())
        finally:
            patch.undo()
            time.tzset()
    # The sixth was found at 15:00 UTC, which is midnight in Japan.
    assert [(row["found"], row["closed"]) for row in rows[4:6]] == [
        (date(2026, 1, 1), date(2026, 1, 3)),
        (date(2026, 1, 2), date(2026, 1, 4)),
    ]


@pytest.mark.parametrize(
    ("address", "kind", "name"),
    [
        ("https://bugs.example.org/projects/demo", "redmine", "demo"),
        ("http://example.org:3000/a/b/projects/my-app/issues?query_id=4", "redmine", "my-app"),
        ("https://example.org/projects/projects/demo/issues.json", "redmine", "demo"),
        ("https://example.org/projects/demo/roadmap#2.0", "redmine", "demo"),
        ("https://example.org/issues?project_id=demo", "redmine", "demo"),
        ("https://dev.azure.com/org/My%20App", "azure", "My App"),
        ("https://org@dev.azure.com/org/App/_git/App", "azure", "App"),
        ("https://dev.azure.com/org/App/Team/_backlogs/board", "azure", "App"),
        ("https://org.visualstudio.com/App/_workitems/edit/5", "azure", "App"),
        ("https://org.visualstudio.com/DefaultCollection/App/_boards", "azure", "App"),
        ("http://example.org:8080/tfs/Main/App/_queries/query/ab-12/", "azure", "App"),
        ("https://space.backlog.com/projects/DEMO", "backlog", "DEMO"),
        ("https://space.backlog.jp/view/MY_APP-12#comment-3", "backlog", "MY_APP"),
        ("https://space.backlogtool.com/board/DEMO", "backlog", "DEMO"),
        ("https://example.org/backlog/find/DEMO?statusId=1", "backlog", "DEMO"),
    ],
)
def test_an_address_is_told_without_a_request(address, kind, name):
    place = locate(address)
    assert (place.kind, place.name) == (kind, name)
    assert locate(place.address) == place


@pytest.mark.parametrize(
    ("address", "kind"),
    [
        ("https://example.org/issues/12", "redmine"),
        ("https://example.org/projects", "redmine"),
        ("https://dev.azure.com/org", None),
        ("https://dev.azure.com/org/_workitems/edit/3", None),
        ("https://org.visualstudio.com/", None),
        ("https://space.backlog.com/dashboard", None),
    ],
)
def test_an_address_without_a_project_is_refused(address, kind):
    with pytest.raises(InputError) as caught:
        locate(address, kind)
    assert caught.value.message.code == "address-no-project"
