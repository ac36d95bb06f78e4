"""An entity is markup in a web page, and plain text anywhere else."""

import pytest

import reliability_core as rc


def web_page(component):
    rows = [("Key", "Created", "Component")]
    rows += [
        (f"B-{n}", f"2026&#45;03&#x2D;0{n}", component if n < 4 else "UI") for n in range(1, 6)
    ]
    cells = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    return f"<html><body><table>{cells}</table></body></html>".encode()


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("R&amp;D", "R&D"),
        ("&lt;core&gt;", "<core>"),
        ("Caf&eacute;&nbsp;menu", "Café menu"),
        ("&#30011;&#x9762;", "画面"),
        ("&amp;lt;", "&lt;"),
    ],
)
def test_a_web_pages_entities_are_read_once_as_their_characters(written, meant):
    history = rc.read_history(web_page(written), where={"Component": meant})
    assert history.counts[:3].tolist() == [1, 1, 1]
    assert (history.total, str(history.calendar.start)) == (3, "2026-03-01")


def test_a_csv_keeps_what_looks_like_an_entity():
    text = (
        b"Key,Created,Component\nB-1,2026-03-01,R&amp;D\nB-2,2026-03-02,R&D\nB-3,2026-03-03,R&D\n"
    )
    assert rc.read_history(text, where={"Component": "R&D"}).total == 2
