"""The errors that bad input raises."""

import math
from collections.abc import Sequence
from typing import Any


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the cure."""


class ChoiceNeeded(InputError):
    """Input that can be read in several ways, and the option that settles which.

    `choices` pairs each value that `option` can take with a label for a person.
    """

    def __init__(
        self, question: str, cure: str, option: str, choices: Sequence[tuple[Any, str]]
    ) -> None:
        super().__init__(f"{question} {cure}")
        self.question = question
        self.option = option
        self.choices = tuple(choices)


def check_number(
    name: str,
    value: float,
    *,
    low: float = 0.0,
    high: float = math.inf,
    above: bool = False,
    infinite: bool = False,
) -> None:
    """Refuse a value outside [low, high]; `above` excludes `low` and `infinite` admits +inf."""
    try:
        inside = (low < value if above else low <= value) and value <= high
        if inside and (math.isfinite(value) or (infinite and value > 0)):
            return
    except (TypeError, ValueError):
        pass
    if math.isfinite(high):
        allowed = f"a number from {low:g} to {high:g}" + (f", but not {low:g}" if above else "")
    elif math.isfinite(low):
        allowed = f"a number above {low:g}" if above else f"a number, {low:g} or more"
    else:
        allowed = "a finite number"
    raise InputError(f"{name} is {value}. It must be {allowed}.")
