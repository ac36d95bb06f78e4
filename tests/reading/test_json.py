import json

import pytest

from reliability_core.reading.formats.containers import open_grid
from reliability_core.reading.schema.tables import JUDGE

BUGS = [{"id": n, "Created": f"2026-01-0{day}"} for n, day in enumerate((1, 1, 3))]
dump = json.dumps


def graphql(**connection):
    return {"data": {"repository": {"issues": connection}}}


@pytest.mark.parametrize(
    "text",
    [
        dump(BUGS),
        dump(BUGS, indent=2),
        f"```json\n{dump(BUGS)}\n```\n",
        f"// Exported\n{dump(BUGS)}",
        "\r\n\r\n".join(map(dump, BUGS)),
        dump(BUGS[:2]) + dump(BUGS[2:]) + "[]",
        dump([BUGS[:2], BUGS[2:], []]),
        *(dump({"count": 3, name: BUGS}) for name in ("items", "issues", "value", "Log")),
        dump({"bugs": BUGS, "faults": [], "users": [{"name": "a"}]}),
        dump({"created": "2026-05-05", "issues": BUGS}),
        dump({"items": BUGS[:1]}) + dump({"items": BUGS[1:]}) + dump({"items": []}),
        dump([{"items": BUGS[:1]}, {"items": BUGS[1:]}]),
        dump(graphql(nodes=BUGS)),
        dump(graphql(edges=[{"cursor": "x", "node": bug} for bug in BUGS])),
        dump({"issues": [{"key": bug["id"], "fields": bug} for bug in BUGS]}),
        dump({f"A-{bug['id']}": bug for bug in BUGS}),
        dump({name: [bug[name] for bug in BUGS] for name in BUGS[0]}),
        dump({name: {bug["id"]: bug[name] for bug in BUGS} for name in BUGS[0]}),
        dump({"columns": list(BUGS[0]), "data": [list(bug.values()) for bug in BUGS]}),
        dump([list(BUGS[0]), *(list(bug.values()) for bug in BUGS)]),
    ],
)
def test_every_layout_gives_the_same_history(read, text):
    assert read(text).history.counts.tolist() == [2, 0, 1]


def test_values_become_cells():
    text = r"""[
        {"labels": [{"name": "bug"}, "ui"], "milestone": {"title": "One"}, "v": 3.10, "x": null},
        {"labels": {"nodes": []}, "pull_request": {"url": "u"}, "fields": {"by": "\ud83d"}}
    ]"""
    grid = open_grid(text.encode(), None, JUDGE)
    assert list(zip(grid.headers, (cells.to_pylist() for cells in grid.columns), strict=True)) == [
        ("labels", ["bug", ""]),
        ("labels", ["ui", ""]),
        ("milestone", ["One", ""]),
        ("v", ["3.10", ""]),
        ("x", ["", ""]),
        ("pull_request", ["", "yes"]),
        ("by", ["", "?"]),
    ]


@pytest.mark.parametrize("nest", [lambda bug: bug, lambda bug: {"fields": bug}])
def test_one_bug_is_not_mistaken_for_its_comments(read, nest):
    bug = {"Created": "2026-01-05", "comments": BUGS, "labels": ["bug", "ui"]}
    assert read(dump(nest(bug))).history.total == 1


def test_a_bare_list_is_asked_about(read, refusal):
    assert refusal("[5, 3, 1]").option == "numbers"
    assert read("[5, 3, 1]", numbers="counts").history.counts.tolist() == [5, 3, 1]


def test_brackets_in_text_are_not_nesting(read):
    assert read(dump([{**BUGS[0], "a": "\\", "b": '"' + "[{" * 99}])).history.total == 1
    assert read("[2026] Bugs\nWeek,Bugs\n1,5\n2,3\n").history.total == 8


@pytest.mark.parametrize(
    "document", [{"total": 70, "issues": BUGS}, graphql(nodes=BUGS, pageInfo={"hasNextPage": True})]
)
def test_missing_pages_are_warned_of(read, document):
    assert "every page" in read(dump(document)).history.warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[]", "no items"),
        ('{"issues": []}', "no items"),
        (dump(BUGS)[:-9], "cut off at line 1"),
        ("\n".join(map(dump, BUGS))[:-1], "cut off at line 3"),
        ('[{"a": 1}\n{"a": 2}]', "damaged at line 2"),
        (dump([*BUGS, 7]), "Item 4"),
        (dump([*BUGS, {"Created": "soon"}]), "Row 4 has “soon”"),
        ('{"Week": [1, 2], "Bugs": [5]}', "same length"),
        (dump({"open": BUGS, "closed": BUGS}), "several lists"),
        (dump(BUGS) + '{"message": "Rate limit", "documentation_url": ""}', "Rate limit"),
        ('{"errorMessages": ["Log in"], "errors": {}}', "Log in"),
    ],
)
def test_refusals(refusal, text, cause):
    assert cause in str(refusal(text))
