import pytest

from reliability_core.errors import InputError
from reliability_core.reading import ImportChoices, read_file


@pytest.fixture
def read():
    def read(text, **choices):
        reading = read_file(
            text.encode() if isinstance(text, str) else text, ImportChoices(**choices)
        )
        assert reading.counted_rows + sum(reading.left_out.values()) == reading.rows
        return reading

    return read


@pytest.fixture
def refusal(read):
    def refusal(text, **choices):
        with pytest.raises(InputError) as caught:
            read(text, **choices)
        return caught.value

    return refusal
