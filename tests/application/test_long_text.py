from shipwhen.report import typeset
from shipwhen.report.document import Document


def test_a_title_of_a_thousand_long_words_is_still_typeset():
    title = ("a" * 22 + " ") * 1000
    document = Document(title, "", "ship", "Ship now", "", [], [], [], [("Data", "x")], [], "")
    assert typeset.pdf(document).startswith(b"%PDF")
