from reliability_core.messages import Language, speaking
from shipwhen.report.wrapping import wrapped


def lines(text):
    with speaking(Language("ja")):
        return wrapped(text).split("\n")


def test_a_wide_character_takes_two_columns():
    assert lines("あ" * 120) == ["あ" * 50, "あ" * 50, "あ" * 20]


def test_no_line_starts_with_a_full_stop():
    assert lines("あ" * 50 + "。") == ["あ" * 49, "あ。"]


def test_a_flag_stays_with_its_value_and_a_date_stays_whole():
    for whole in (
        '--where "Affects Version/s=2.0"',
        "--pause 2025-04-01:2025-04-09",
        "2027年3月14日",
    ):
        for before in range(30, 51):
            text = f"{'あ' * before}、{whole} を指定してください。"
            assert any(whole in line for line in lines(text))
            assert "".join(lines(text)).replace(" ", "") == text.replace(" ", "")
