from shipwhen.report import typeset
from shipwhen.report.document import Document, Figure


def test_a_title_of_a_thousand_long_words_is_still_typeset():
    title, figures = ("a" * 22 + " ") * 1000, [Figure("9", "Bugs")] * 2
    document = Document(title, "", "ship", "Ship now", "", figures, [], [("Data", "x")], [], "")
    assert typeset.pdf(document).startswith(b"%PDF")
