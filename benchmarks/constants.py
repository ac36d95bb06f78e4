"""What does each of the forecast's constants earn? Then choose with each project left out."""

from collections import Counter
from functools import partial

import numpy as np

from benchmarks import datasets, scoring
from benchmarks.forecasts import parser_of_sets, row
from benchmarks.recipes import RECIPES

# The score moves by hundredths where regret moves by tenths.
REGRET_WEIGHT = 0.1


def loss(trials, sets, left_out):
    """Each set counts equally."""
    kept = [
        [
            trial
            for trial, (project, _) in zip(trials[name], members, strict=True)
            if project != left_out
        ]
        for name, members in sets.items()
    ]
    results = [scoring.summary(each) for each in kept if each]
    return np.mean([each["score"] + REGRET_WEIGHT * each["regret"] for each in results])


def chosen_without(results, sets):
    """For each project, the recipe that is best on the others."""
    projects = sorted({project for members in sets.values() for project, _ in members})
    return {p: min(results, key=lambda label: loss(results[label], sets, p)) for p in projects}


def against(trials, others, sets, names):
    projects = [project for name in names for project, _ in sets[name]]
    ours, theirs = ([trial for name in names for trial in each[name]] for each in (trials, others))
    (score, score_error), (regret, regret_error) = scoring.gaps(projects, ours, theirs)
    return f"{score:+.4f} ± {score_error:.4f} | {100 * regret:+.1f} ± {100 * regret_error:.1f}"


if __name__ == "__main__":
    given = parser_of_sets(__doc__).parse_args()
    sets = datasets.for_forecasts(given.export, given.releases, given.cache)
    results = {}
    for label, make in RECIPES.items():
        method, results[label] = partial(scoring.shipwhen, make=make), {}
        for name, members in sets.items():
            results[label][name] = [scoring.trial(history, method) for _, history in members]
            print(row(name, label, scoring.summary(results[label][name])), flush=True)

    chosen = chosen_without(results, sets)
    print("Projects by the recipe that is best without them:", dict(Counter(chosen.values())))
    unseen = {
        name: [results[chosen[project]][name][i] for i, (project, _) in enumerate(members)]
        for name, members in sets.items()
    }
    for name, trials in unseen.items():
        print(row(name, "chosen without the project judged", scoring.summary(trials)))

    print("| Set | Recipe | Score, less shipwhen's | Regret, less shipwhen's, in points |")
    ours, real = results.pop("shipwhen"), [name for name in sets if name != "Simulated"]
    for label, trials in results.items():
        print(f"| All real | {label} | {against(trials, ours, sets, real)} |")
    for name, members in sets.items():
        if len({project for project, _ in members}) > 1:
            print(f"| {name} | plain | {against(results['plain'], ours, sets, [name])} |")
