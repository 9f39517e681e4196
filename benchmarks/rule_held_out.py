"""Rules on tables that no constant was chosen on, and how honest their figures are."""

from collections.abc import Iterator

import numpy as np
from Orange.data import Table
from scipy.stats import gmean

from orangecontrib.catviz.rules import ELEM2Learner

from .measure import Result
from .reference import HELD_OUT, splits
from .rule_accuracy import by_table, means, ours, part
from .tables import noise_table


def _gaps(train: Table, test: Table) -> tuple[float, float]:
    """Give the points by which the model expects too much, and its rules do on average."""
    model = ELEM2Learner()(train)
    tested = [(rule, test.Y[rule.covers(test)]) for rule in model.rules]
    own = [rule.expected_accuracy - np.mean(y == rule.code) for rule, y in tested if len(y)]
    whole = model.expected_accuracy - np.mean(model(test) == test.Y)
    return 100 * whole, 100 * np.mean(own) if own else np.nan


def _honesty() -> Iterator[Result]:
    """Compare the expected accuracies with those on the first test fold of each table."""
    gaps, rule_gaps = np.transpose([_gaps(*next(splits(name))) for name in HELD_OUT])
    yield Result("expected accuracy, mean distance", np.abs(gaps).mean(), "allowed", 3, "points", 1)
    yield Result("expected less test accuracy, mean", np.mean(gaps), "allowed", 3, "points", 0)
    yield Result(
        "the same for single rules", np.nanmean(rule_gaps), "allowed for the model", 3, "points"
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
