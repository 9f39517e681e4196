"""The time and memory that ELEM2 takes to fit."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from Orange.classification import CN2Learner

from orangecontrib.catviz.rules import ELEM2Learner

from . import weka
from .measure import Result, milliseconds, peak_megabytes, race
from .reference import load, splits
from .tables import noisy_concept

LEARNERS = {"published": ELEM2Learner(simplify=False), "default": ELEM2Learner()}


def run() -> Iterator[Result]:
    head = load("adult")[:3000]
    cn2 = milliseconds(partial(CN2Learner(), head))
    for (name, learner), most in zip(LEARNERS.items(), (1 / 100, 1 / 30), strict=True):
        (ours,) = race(partial(learner, head), rounds=3)
        yield Result(f"3,000 rows of adult, {name}", ours, "CN2", cn2, "ms", most)

    train, test = next(splits("adult"))
    jrip = weka.evaluate("JRip", train, test)
    for name, learner in LEARNERS.items():
        ours = milliseconds(partial(learner, train))
        yield Result(f"adult's first fold, {name}", ours, "JRip", jrip.milliseconds, "ms", 1)
        accuracy = 100 * np.mean(learner(train)(test) == test.Y)
        yield Result(f"its accuracy, {name}", accuracy, "JRip", jrip.accuracy, "%", least=1)

    fits = [partial(ELEM2Learner(), noisy_concept(rows)) for rows in (1_000_000, 100_000)]
    large, small = race(*fits, rounds=1)
    yield Result("1M × 20 with 10% noise, default", large, "100,000 rows", small, "ms", 15)
    yield Result("its extra memory", peak_megabytes(fits[0]), "the budget", 2000, "MB", 1)
