"""Finding the cuts of 1M rows by 5 columns with two classes, and what the pruned cuts are worth."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from Orange.classification import NaiveBayesLearner
from Orange.data import Table
from Orange.preprocess import Discretize
from Orange.preprocess.discretize import Discretization, EntropyMDL

from orangecontrib.catviz.discretize import EDADB

from .measure import Result, race
from .reference import HELD_OUT, splits
from .tables import noise_table, segments

_TUNED = (
    *("iris", "wine", "glass", "breast-w", "credit-a", "segment", "heart_disease", "adult"),
    *("letter", "diamonds"),
)
_HELD_OUT = [name for name in HELD_OUT if name not in ("breast", "splice")]  # which have no numbers


def _cut(method: Discretization, data: Table) -> None:
    for variable in data.domain.attributes:
        method(data, variable)


def _bayes(method: Discretization, names: Sequence[str]) -> float:
    learner = NaiveBayesLearner(preprocessors=[Discretize(method)])
    scores = [[np.mean(learner(train)(test) == test.Y) for train, test in splits(n)] for n in names]
    return float(100 * np.mean([np.mean(own) for own in scores]))


def run() -> Iterator[Result]:
    data, pruned = segments(1_000_000, 5, 2, numeric=True), EDADB(prune=True)
    *ours, peer = race(
        *(partial(_cut, own, data) for own in (EDADB(), pruned, EntropyMDL())), rounds=3
    )
    yield Result("EDA-DB", ours[0], "EntropyMDL", peer, "ms", 1 / 5)
    yield Result("EDA-DB, pruned", ours[1], "EntropyMDL", peer, "ms", 1 / 10)
    for what, names in (("tuned on", _TUNED), ("held out", _HELD_OUT)):
        scores = _bayes(pruned, names), _bayes(EntropyMDL(), names)
        yield Result(
            f"naive Bayes, {len(names)} tables {what}",
            scores[0],
            "EntropyMDL",
            scores[1],
            "%",
            least=0.995,
        )
    tables = map(noise_table, range(1_000, 1_500))
    uncut = 100 * np.mean([len(pruned(own, "x0").values) == 1 for own in tables])
    yield Result("noise columns without a cut", uncut, "needed", 95, "%", least=1)
