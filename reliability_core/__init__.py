"""The mathematics of shipwhen. The names listed here are public; the modules under it are not."""

import typing as _typing

if _typing.TYPE_CHECKING:
    from reliability_core.public import *  # noqa: F403

# ruff: noqa: F405
__all__ = [
    "MODELS",
    "AfterRelease",
    "Backlog",
    "Bugs",
    "ChoiceNeeded",
    "Clearing",
    "ControlChart",
    "Costs",
    "Curve",
    "Decision",
    "FaultHistory",
    "Fit",
    "FixTimes",
    "Forecast",
    "InputError",
    "OverBudget",
    "Plan",
    "PlannedChange",
    "Preferences",
    "Stage",
    "Verdict",
    "Warranty",
    "after_release",
    "aic_weights",
    "backlog",
    "best_tradeoff",
    "cheapest_release",
    "clearing",
    "control_chart",
    "curve",
    "debugging_process",
    "difficulties",
    "estimate_fix_times",
    "fit",
    "fit_all",
    "forecast",
    "laplace_trend",
    "read_bugs",
    "read_history",
    "residuals",
    "verdict",
]

if not _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # On first use, so that the command line can speak before NumPy and SciPy have loaded.
        # All come through one module, whose lock keeps two threads from importing at once.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        import reliability_core.public as public

        globals().update({each: getattr(public, each) for each in __all__})
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
