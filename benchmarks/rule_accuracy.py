"""Test accuracy and number of rules on 19 public tables, beside Weka's PART."""

from collections.abc import Iterator

import numpy as np
from Orange.data import Table
from scipy.stats import gmean

from orangecontrib.catviz.rules import ELEM2Learner

from . import weka
from .measure import Result
from .reference import NAMES, splits


def _scores(train: Table, test: Table) -> list[tuple[float, float]]:
    """Accuracy and rules of the default, the published algorithm and PART."""
    models = [ELEM2Learner(simplify)(train) for simplify in (True, False)]
    ours = [(100 * np.mean(model(test) == test.Y), len(model.rules)) for model in models]
    part = weka.evaluate("PART", train, test)
    return [*ours, (part.accuracy, part.n_rules)]


def run() -> Iterator[Result | str]:
    means = np.array([np.mean([_scores(*split) for split in splits(n)], axis=0) for n in NAMES])
    accuracy, rules = means[..., 0].mean(axis=0), gmean(means[..., 1])
    yield Result("mean accuracy, default", accuracy[0], "PART", accuracy[2], "%", least=1)
    yield Result("mean accuracy, published", accuracy[1], "PART", accuracy[2], "%")
    yield Result("geometric mean of rules, default", rules[0], "PART", rules[2], "", most=0.7)
    yield Result("geometric mean of rules, published", rules[1], "PART", rules[2], "")
    mushroom = means[NAMES.index("mushroom"), :, 0]
    yield Result(
        "accuracy on mushroom, default", mushroom[0], "PART", mushroom[2], "%", least=0.999
    )
    yield "\n| accuracy in % / rules | default | published | PART |\n|---|---|---|---|"
    for name, row in zip(NAMES, means, strict=True):
        yield f"| {name} | {' | '.join(f'{score:.1f} / {count:,.0f}' for score, count in row)} |"
