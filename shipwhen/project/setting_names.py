"""A setting's name, as it stands in a refusal or a notice."""

from functools import reduce

from reliability_core.messages import Message

_NAMES: dict[str, Message] = {
    name: name
    for name in (
        Message("setting-testing-cost", "testing cost"),
        Message("setting-fix-cost", "fix cost"),
        Message("setting-field-cost", "field cost"),
        Message("setting-delay-cost", "delay cost"),
        Message("setting-fixed-cost", "fixed cost"),
        Message("setting-currency", "currency"),
        Message("setting-planned", "planned"),
        Message("setting-support-end", "support end"),
        Message("setting-target-rate", "target rate"),
        Message("setting-stop-rate", "stop rate"),
        Message("setting-max-serious", "max serious"),
        Message("setting-max-open", "max open"),
        Message("setting-tests-planned", "tests planned"),
        Message("setting-min-tests-run", "min tests run"),
        Message("setting-max-after-release", "max after release"),
        Message("setting-skipped", "skipped"),
        Message("setting-serious", "serious"),
        Message("setting-accepted", "accepted"),
        Message("setting-fix-pace", "fix pace"),
        Message("setting-released", "released"),
        Message("setting-all-versions", "all versions"),
        Message("setting-change-point", "change point"),
        Message("setting-process", "process"),
        Message("setting-curve", "curve"),
        Message("setting-typed-model", "typed model"),
        Message("setting-typed-params", "typed params"),
        Message("setting-cautious", "cautious"),
        Message("setting-fix-mean", "fix mean"),
        Message("setting-fix-dependence", "fix dependence"),
        Message("setting-pay-for-fix-time", "pay for fix time"),
        Message("setting-warranty-length", "warranty length"),
        Message("setting-warranty-spread", "warranty spread"),
        Message("setting-budget", "budget"),
        Message("setting-reliability-weight", "reliability weight"),
        Message("setting-strengthen", "strengthen"),
        Message("setting-speedup", "speedup"),
        Message("setting-testing-cost-after", "testing cost after"),
        Message("setting-fix-cost-after", "fix cost after"),
        Message("setting-reliability-levels", "reliability levels"),
        Message("setting-spending-levels", "spending levels"),
        Message("setting-risk-aversion", "risk aversion"),
        Message("setting-name", "name"),
        Message("setting-sections", "sections"),
        Message("setting-assumptions", "assumptions"),
    )
}


def setting_name(*path: str) -> str:
    """The other keys of a saved file have no translation."""
    words = [key.replace("_", " ") for key in path] or [""]
    return reduce(within, [_NAMES.get(each, each) for each in words])


def within(outer: str, inner: str) -> str:
    return Message("setting-within", "{outer} → {inner}", outer=outer, inner=inner)
