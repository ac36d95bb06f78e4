"""Everything that the user decides and the data does not."""

from __future__ import annotations

from datetime import date
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator

from reliability_core import InputError
from reliability_core.models.catalogue import lookup

Amount = Annotated[float, Field(ge=0, le=1e30)]
Positive = Annotated[float, Field(gt=0, le=1e30)]
Share = Annotated[float, Field(ge=0, le=1)]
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
    """None means that the user has not said, and a placeholder stands in."""

    testing_cost: Amount | None = None
    fix_cost: Amount | None = None
    field_cost: Amount | None = None
    delay_cost: Amount = 0.0
    fixed_cost: Amount = 0.0
    currency: Annotated[str, Field(max_length=6)] = "$"
    planned: When | None = None
    support_end: When | None = None
    #: Bugs for one unit of the history's time.
    target_rate: Positive | None = None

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

    def changed(self, **changes: Any) -> Assumptions:
        try:
            return Assumptions(**(dict(self) | changes))
        except ValidationError as error:
            raise InputError(complaint(error)) from None


def complaint(error: ValidationError) -> str:
    """The first fault that pydantic found, as a sentence."""
    first = error.errors()[0]
    names = [str(part) for part in first["loc"] if str(part).isidentifier()]
    name = " → ".join(names).replace("_", " ")
    if first["type"] == "missing":
        return f"“{name}” is missing."
    if first["type"] == "json_invalid":
        return "It is not JSON."
    value = str(first["input"])[:40]
    if first["type"] == "value_error":
        return f"In “{name}”: {first['msg'].removeprefix('Value error, ')}"
    return f"“{name}” is {value}. {first['msg'].replace('Input should', 'It must')}."
