"""Everything that the user decides and the data does not."""

from __future__ import annotations

from datetime import date
from itertools import permutations
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from reliability_core import InputError
from reliability_core.messages import Message
from reliability_core.models.catalogue import lookup
from reliability_core.readiness.names import Name
from shipwhen.project.setting_names import setting_name

LARGEST = 1e30
YEN = ("¥", "￥", "円", "JPY")
Amount = Annotated[float, Field(ge=0, le=LARGEST)]
Positive = Annotated[float, Field(gt=0, le=LARGEST)]
Share = Annotated[float, Field(ge=0, le=1)]
Count = Annotated[int, Field(ge=0, le=10**12)]
#: A date where the history has dates, and otherwise a time since the start of testing.
When = Amount | date


class Settings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Step(Settings):
    """A stage of the team's debugging process, and one way on from it."""

    stage: str
    speed: float = 1.0
    then: str = ""
    chance: float = 1.0


class Assumptions(Settings):
    """None means that the user has not said, and a placeholder stands in.

    Whatever depends on time is in the history's unit. `units.carried_over` must know of it.
    """

    testing_cost: Amount | None = None
    fix_cost: Amount | None = None
    field_cost: Amount | None = None
    #: The coefficient of T², where T is the time of release.
    delay_cost: Amount = 0.0
    fixed_cost: Amount = 0.0
    currency: Annotated[str, Field(max_length=6)] = "$"
    planned: When | None = None
    support_end: When | None = None
    #: Bugs for one unit of the history's time.
    target_rate: Positive | None = None

    #: Testing has paid off once bugs slow to this, for one unit of time. It stands in for its cost.
    stop_rate: Positive | None = None

    #: The release criteria. One that the user gave a limit must be met, even if it is unknown.
    max_serious: Count | None = None
    max_open: Count | None = None
    tests_planned: Annotated[int, Field(gt=0, le=10**12)] | None = None
    min_tests_run: Annotated[float, Field(ge=0, le=100)] | None = None
    max_after_release: Count | None = None
    skipped: tuple[Name, ...] = ()
    #: The severities, priorities or labels that are serious, in place of the usual ones.
    serious: tuple[str, ...] | None = None
    #: The ids of the bugs that are accepted as known issues.
    accepted: tuple[str, ...] = ()
    #: How fast bugs will be closed from now on, over the pace so far.
    fix_pace: Annotated[float, Field(ge=0.01, le=100)] = 1.0

    #: The day on which each version was, or is to be, released.
    released: dict[str, date] = {}
    #: The list's several versions are one release, so there is no need to ask which.
    all_versions: bool = False

    #: When testing changed pace. It applies to single models, never to the forecast.
    change_point: When | Literal["search"] | None = None
    process: tuple[Step, ...] = ()

    #: The what-if curve: "forecast", "typed", or the name of a model to fit.
    curve: str = "forecast"
    typed_model: str = "exponential"
    typed_params: dict[str, float] = {}

    #: Judge the target by the control chart's upper limit, not by its centre line.
    cautious: bool = False

    fix_mean: Positive | None = None
    fix_dependence: Annotated[float, Field(ge=-1, le=1)] | None = None
    #: The two fix costs are for one unit of fixing time, not for one bug.
    pay_for_fix_time: bool = False

    warranty_length: Amount | None = None
    warranty_spread: Amount | None = None

    budget: Positive | None = None
    reliability_weight: Share = 0.5
    strengthen: bool = False
    speedup: Annotated[float, Field(ge=0.01, le=100)] = 1.5
    testing_cost_after: Amount | None = None
    fix_cost_after: Amount | None = None
    #: The worst and the best share of bugs found, and of the budget spent.
    reliability_levels: tuple[Share, Share] = (0.5, 1.0)
    spending_levels: tuple[Share, Share] = (1.0, 0.5)
    risk_aversion: Annotated[float, Field(ge=-10, le=10)] = 0.0

    @field_validator("typed_model")
    @classmethod
    def _is_a_model(cls, name: str) -> str:
        return lookup(name).name

    @property
    def has_money(self) -> bool:
        """Whether the user has entered any sum."""
        return any(value for name, value in self if "_cost" in name or name == "budget")

    def changed(self, **changes: Any) -> Assumptions:
        """The cost of testing and the rate at which it stops are two ways to say one thing."""
        for one, other in permutations(("testing_cost", "stop_rate")):
            if changes.get(one) is not None:
                changes.setdefault(other, None)
        try:
            return Assumptions(**(dict(self) | changes))
        except ValidationError as error:
            raise InputError(complaint(error)) from None


def complaint(error: ValidationError) -> Message:
    """The first fault that pydantic found."""
    first = error.errors()[0]
    kind, limits = first["type"], first.get("ctx", {})
    names = [str(part) for part in first["loc"] if str(part).isidentifier()]
    name = setting_name(*names)
    if kind == "missing":
        return Message("setting-missing", "“{name}” is missing.", name=name)
    if kind == "json_invalid":
        return Message("settings-not-json", "It is not JSON.")
    if isinstance(cause := limits.get("error"), InputError):
        return Message("setting-refused", "In “{name}”: {cause}", name=name, cause=cause.message)
    return Message(
        "setting-invalid",
        "“{name}” is {value}.\n{rule}",
        name=name,
        value=str(first["input"])[:40],
        rule=_rule(kind, limits),
    )


def _rule(kind: str, limits: dict[str, Any]) -> Message:
    """`kind` is one of pydantic's types of error."""
    match kind:
        case "greater_than_equal":
            return Message("rule-least", "It must be greater than or equal to {n}.", n=limits["ge"])
        case "greater_than":
            return Message("rule-above", "It must be greater than {n}.", n=limits["gt"])
        case "less_than_equal":
            return Message("rule-most", "It must be less than or equal to {n}.", n=limits["le"])
        case "finite_number":
            return Message("rule-finite", "It must be a finite number.")
        case "float_type" | "float_parsing":
            return Message("rule-number", "It must be a valid number.")
        case "int_type" | "int_parsing" | "int_from_float":
            return Message("rule-whole", "It must be a whole number.")
        case "bool_type" | "bool_parsing":
            return Message("rule-yes-or-no", "It must be true or false.")
        case "string_type":
            return Message("rule-text", "It must be text.")
        case "string_too_long":
            return Message(
                "rule-short", "It must have at most {n} characters.", n=limits["max_length"]
            )
        case "list_type" | "tuple_type":
            return Message("rule-list", "It must be a list.")
        case "date_type" | "date_parsing" | "date_from_datetime_parsing":
            return Message("rule-date", "It must be a date, such as 2027-03-14.")
        case "extra_forbidden" | "unexpected_keyword_argument":
            return Message("rule-unknown", "There is no such setting.")
    return Message("rule-other", "That is not a value it can take.")
