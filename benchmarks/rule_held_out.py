"""Rules on tables that no constant was chosen on, and how honest their figures are."""

from collections.abc import Iterator

import numpy as np
from scipy.stats import gmean

from orangecontrib.catviz.rules import ELEM2Learner

from .measure import Result
from .reference import HELD_OUT, splits
from .rule_accuracy import by_table, means, ours, part
from .tables import noise_table


def _honesty() -> Iterator[Result]:
    """Compare the expected accuracies with those on the first test fold of each table."""
    gaps, rule_gaps = [], []
    for name in HELD_OUT:
        train, test = next(splits(name))
        model = ELEM2Learner()(train)
        gaps.append(100 * (model.expected_accuracy - np.mean(model(test) == test.Y)))
        tested = [(rule, test.Y[rule.covers(test)]) for rule in model.rules]
        own = [r.expected_accuracy - np.mean(y == r.code) for r, y in tested if len(y)]
        rule_gaps += [100 * np.mean(own)] if own else []
    yield Result("expected accuracy, mean distance", np.abs(gaps).mean(), "allowed", 3, "points", 1)
    yield Result("expected less test accuracy, mean", np.mean(gaps), "allowed", 3, "points", 0)
    yield Result(
        "the same for single rules", np.mean(rule_gaps), "allowed for the model", 3, "points"
    )


def run() -> Iterator[Result | str]:
    scores = means(HELD_OUT, ours, part)
    accuracy, rules = scores[..., 0].mean(axis=0), gmean(scores[..., 1].clip(1))
    yield Result("mean accuracy", accuracy[0], "PART + 0.5", accuracy[1] + 0.5, "%", least=1)
    yield Result("geometric mean of rules", rules[0], "PART", rules[1], "", most=0.6)
    yield from by_table(HELD_OUT, ("ours", "PART"), scores)
    yield f"\n{Result.HEAD}"
    yield from _honesty()
    silent = [not ELEM2Learner()(noise_table(seed)).rules for seed in range(1_000, 1_100)]
    yield Result("noise tables without a rule", 100 * np.mean(silent), "needed", 95, "%", least=1)
