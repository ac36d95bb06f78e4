"""What goes into a fetch, and what comes out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal, get_args

from reliability_core.messages import Message

Kind = Literal["jira", "github", "gitlab", "redmine", "azure", "backlog"]
KINDS: tuple[Kind, ...] = get_args(Kind)

#: Told the share done, from 0 to 1, and the step.
Progress = Callable[[float, Message], object]


@dataclass(frozen=True)
class Place:
    """A project in a tracker."""

    kind: Kind
    #: As the user gave it, less any password or key. Locating it again gives the same place.
    address: str
    #: The scheme, host and port of the API: the only place that a request, or the token, goes to.
    origin: str
    #: What to call the project.
    name: str


@dataclass(frozen=True)
class Credentials:
    token: str = field(default="", repr=False)
    #: Jira Cloud's email address.
    user: str = field(default="", repr=False)


@dataclass(frozen=True, eq=False)
class Snapshot:
    """Everything that one whole fetch brought. It holds no token."""

    place: Place
    #: When the fetch began, in the zone in which its days are counted.
    fetched: datetime
    #: An export, for `read_file`.
    content: bytes = field(repr=False)
    #: Each version that has shipped with its day, and each that has not with a due day to come.
    released: dict[str, date]
    #: What the user should know, such as that an open-only filter was dropped.
    notes: tuple[Message, ...] = ()
