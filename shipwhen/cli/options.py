"""The command line's words."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from datetime import date
from importlib.metadata import version
from itertools import pairwise
from typing import Any

from reliability_core.messages import say
from reliability_core.readiness.names import NAMES
from shipwhen import locale
from shipwhen.cli.parser import Parser, legible, translated
from shipwhen.trackers import KINDS

#: These go to the file system as they came. Every other argument is text.
_PATHS = ("file", "data", "tests", "releases", "save", "output")


def language_of(arguments: Sequence[str]) -> str:
    """Found ahead of the rest, whose help and errors are in it."""
    words = [word for argument in arguments for word in argument.split("=", 1)]
    named = [code for flag, code in pairwise(words) if flag == "--lang" and code in locale.NAMES]
    return named[-1] if named else locale.of_system()


@translated()
def parse(arguments: Sequence[str]) -> tuple[str, argparse.Namespace]:
    command = arguments[0] if arguments and arguments[0] in ("analyze", "report") else ""
    parser = Parser(
        prog=f"shipwhen {command}".strip(),
        usage=f"%(prog)s {'FILE' if command else '[FILE]'} [OPTIONS]",
        description={
            "analyze": say("Print the verdict: can we ship, and if not, when?"),
            "report": say("Write the verdict as a one-page PNG, or as a PDF with the evidence."),
            "": say("Can we ship, and if not, when? This opens the dashboard."),
        }[command],
        epilog=None if command else _other_commands(),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "file",
        metavar="FILE",
        nargs=None if command else "?",
        help=say("bug data, a tracker’s address, or a saved project"),
    )
    add("--data", metavar="FILE", help=say("a newer export or an address, for a saved project"))
    add("--tracker", choices=KINDS, help=say("where the address does not tell"))
    if command:
        add(
            "--keep",
            metavar="NAME",
            help=say("keep it as this project in the store, or update that"),
        )
    add("--tests", metavar="FILE", help=say("tests run or left by date, and their plans"))
    add(
        "--releases",
        metavar="FILE",
        help=say("a column of versions, and one of their release dates"),
    )
    add(
        "--released",
        dest="release_days",
        action="append",
        type=_release,
        metavar="VERSION=DATE",
        help=say("the day on which a version was, or is to be, released; repeatable"),
    )
    if command == "analyze":
        add("--save", metavar="OUT", help=say("also write the project to this JSON file"))
        add("--json", action="store_true", help=say("print JSON"))
        add("--check", action="store_true", help=say("exit 1 unless the verdict is to ship"))
    elif command == "report":
        add(
            "-o", "--output", required=True, metavar="OUT", help=say("a .png or .pdf file to write")
        )
        from shipwhen.report.sections import SECTIONS

        sections = say(
            "only this evidence in the PDF: {names}; repeatable", names=", ".join(SECTIONS)
        )
        add(
            "--section",
            dest="sections",
            action="append",
            choices=SECTIONS,
            metavar="NAME",
            help=sections,
        )
    else:
        add("--port", type=int, metavar="N", help=say("default: 8501, or the next that is free"))
        add(
            "--host",
            type=_host,
            default="127.0.0.1",
            help=say("where to listen (default: this machine only)"),
        )
        add("--no-browser", action="store_true", help=say("do not open a browser"))
        add(
            "--version",
            action="version",
            version=f"shipwhen {version('shipwhen')}",
            help=say("show the version and exit"),
        )
    add("--lang", choices=locale.NAMES, help=say("the language (default: the system’s)"))
    _add_assumptions(parser.add_argument_group(say("assumptions")).add_argument)
    _add_criteria(parser.add_argument_group(say("release criteria")).add_argument)
    _add_reading(parser.add_argument_group(say("reading the file")).add_argument)
    given = parser.parse_args(arguments[1:] if command else arguments)
    for name, value in vars(given).items():
        if name not in _PATHS:
            setattr(given, name, _all_legible(value))
    return command or "dashboard", given


def _other_commands() -> str:
    commands = {
        "shipwhen analyze FILE [--json] [--check]": say("print the verdict"),
        "shipwhen report FILE -o OUT.png|OUT.pdf": say("write the report"),
    }
    lines = [f"  {command:42} {purpose}" for command, purpose in commands.items()]
    return "\n".join([say("other commands:"), *lines, say("Each takes {flag}.", flag="--help")])


def _all_legible(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(map(_all_legible, value))
    return legible(value) if isinstance(value, str) else value


def _add_assumptions(add: Any) -> None:
    amount = {"type": float, "metavar": "N"}
    when = {"type": _when, "metavar": "WHEN"}
    add("--testing-cost", **amount, help=say("for one unit of time: a day, for dated data"))
    add("--fix-cost", **amount, help=say("of fixing one bug in testing"))
    add("--field-cost", **amount, help=say("of one bug that reaches customers"))
    add("--currency", metavar="SYMBOL", help=say("default: $"))
    add("--planned", **when, help=say("the planned release: YYYY-MM-DD, or a time"))
    add("--support-end", **when, help=say("count bugs in the field until then"))
    add(
        "--target-rate",
        **amount,
        help=say("ship only at or under so many bugs for one unit of time"),
    )
    add("--stop-rate", **amount, help=say("in place of costs: test until bugs slow to this rate"))
    add("--name", help=say("the project's name in the report"))


def _add_criteria(add: Any) -> None:
    whole, many = {"type": int, "metavar": "N"}, {"action": "append"}
    add("--max-serious", **whole, help=say("serious bugs that may be open (default: 0)"))
    add(
        "--serious",
        **many,
        metavar="VALUE",
        help=say("a severity, priority or label that is serious; repeatable"),
    )
    add(
        "--accept",
        **many,
        dest="accepted",
        metavar="ID",
        help=say("accept a bug as a known issue; repeatable"),
    )
    add("--max-open", **whole, help=say("bugs of any severity that may be open"))
    add("--tests-planned", **whole, help=say("how many tests are planned in all"))
    add(
        "--min-tests-run",
        type=float,
        metavar="PERCENT",
        help=say("of those planned (default: 100)"),
    )
    add("--max-after-release", **whole, help=say("bugs that may be expected in the first 90 days"))
    off = say("switch a criterion off: {names}; repeatable", names=", ".join(NAMES))
    add("--skip", **many, dest="skipped", choices=NAMES, metavar="NAME", help=off)


def _add_reading(add: Any) -> None:
    def many(flag: str, dest: str, metavar: str, help: str, type: Any = str) -> None:
        add(
            flag,
            dest=dest,
            action="append",
            metavar=metavar,
            type=type,
            help=say("{help}; repeatable", help=help),
        )

    add("--sheet", help=say("the workbook's sheet"))
    many("--where", "where", "COLUMN=VALUE", say("keep only these rows"), _pair)
    many("--column", "columns", "ROLE=HEADER", say("say what a column holds"), _pair)
    many("--type", "types", "VALUE", say("a type or label that counts as a bug"))
    many("--not-fault", "not_faults", "VALUE", say("a resolution, status or label to leave out"))
    order = {"dest": "day_first", "action": "store_const"}
    add("--day-first", **order, const=True, help=say("01/02/2026 is 1 February"))
    add("--month-first", **order, const=False, help=say("01/02/2026 is 2 January"))
    add("--numbers", metavar="KIND", help=say("a bare column holds: counts, totals, times or gaps"))
    add("--start", type=_date, metavar="DATE", help=say("the first day of testing"))
    add("--end", type=_when, metavar="WHEN", help=say("the last day, or time, of testing"))
    add("--unit", metavar="NAME", help=say("one unit of time in data with no dates, such as week"))
    many("--day-off", "days_off", "WEEKDAY", say("a weekday with no testing"))
    add("--holidays", metavar="COUNTRY", help=say("leave out its public holidays: JP, DE-BY …"))
    many(
        "--pause", "pauses", "FROM:TO", say("the first and last day of a pause in testing"), _pause
    )
    add("--effort", action="store_const", const=True, help=say("measure time in test effort"))
    add("--effort-per-day", type=float, metavar="N", help=say("the effort planned from now on"))


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(
            say("“{text}” is not a date such as 2027-03-14", text=text)
        ) from None


def _when(text: str) -> float | date:
    try:
        return float(text)
    except ValueError:
        return _date(text)


def _host(text: str) -> str:
    if legible(text) != text:
        raise argparse.ArgumentTypeError(
            say("“{text}” is not an address such as 127.0.0.1", text=text)
        )
    return text


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(
            say("“{text}” needs the form {form}", text=text, form="NAME=VALUE")
        )
    return name, value


def _release(text: str) -> tuple[str, date]:
    name, _, day = text.rpartition("=")
    if not name.strip():
        raise argparse.ArgumentTypeError(
            say("“{text}” needs the form {form}", text=text, form="VERSION=DATE")
        )
    return name, _date(day)


def _pause(text: str) -> tuple[date, date]:
    first, _, last = text.partition(":")
    return _date(first), _date(last or first)
