"""The criteria's names, which the command line lists before NumPy has loaded."""

from typing import Literal, get_args

Name = Literal[
    "testing-paid-off", "serious-open", "nothing-rising", "all-open", "tests-run", "after-release"
]
NAMES: tuple[Name, ...] = get_args(Name)
PAID_OFF: Name = "testing-paid-off"
