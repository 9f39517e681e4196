"""Test accuracy and number of rules on 19 tables that were tuned on, beside Weka's PART."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from Orange.data import Table
from scipy.stats import gmean

from orangecontrib.catviz.rules import ELEM2Learner

from . import weka
from .measure import Result
from .reference import NAMES, splits

Score = tuple[float, float]  # the accuracy in percent, and the number of rules


def ours(train: Table, test: Table, simplify: bool = True) -> Score:
    model = ELEM2Learner(simplify)(train)
    return 100 * np.mean(model(test) == test.Y), len(model.rules)


def part(train: Table, test: Table) -> Score:
    outcome = weka.evaluate("PART", train, test)
    return outcome.accuracy, outcome.n_rules


def means(names: Sequence[str], *learners: Callable[[Table, Table], Score]) -> np.ndarray:
    """Give the mean scores over the splits, as tables by learners by the two figures."""
    return np.array(
        [np.mean([[own(*split) for own in learners] for split in splits(n)], axis=0) for n in names]
    )


def by_table(names: Sequence[str], heads: Sequence[str], scores: np.ndarray) -> Iterator[str]:
    yield f"\n| accuracy in % / rules | {' | '.join(heads)} |\n|---|{'---|' * len(heads)}"
    for name, row in zip(names, scores, strict=True):
        yield f"| {name} | {' | '.join(f'{score:.1f} / {count:,.0f}' for score, count in row)} |"


def run() -> Iterator[Result | str]:
    scores = means(NAMES, ours, lambda *split: ours(*split, simplify=False), part)
    accuracy, rules = scores[..., 0].mean(axis=0), gmean(scores[..., 1].clip(1))
    yield Result("mean accuracy, default", accuracy[0], "needed", 92, "%", least=1)
    yield Result("mean accuracy, default", accuracy[0], "PART", accuracy[2], "%")
    yield Result("mean accuracy, published", accuracy[1], "PART", accuracy[2], "%")
    yield Result("geometric mean of rules, default", rules[0], "allowed", 12, "", most=1)
    yield Result("geometric mean of rules, default", rules[0], "PART", rules[2], "")
    yield Result("geometric mean of rules, published", rules[1], "PART", rules[2], "")
    ((diamonds,),) = means(["diamonds"], ours)
    yield Result("accuracy on diamonds' cut", diamonds[0], "needed", 76, "%", least=1)
    yield Result("its rules", diamonds[1], "allowed", 25, "", most=1)
    yield from by_table(NAMES, ("default", "published", "PART"), scores)
