"""Test accuracy and number of rules beside RuleKit and FIGS, on the 16 smaller tables."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from imodels import FIGSClassifier
from Orange.data import Table
from Orange.preprocess import Continuize, Impute
from rulekit.classification import RuleClassifier
from scipy.stats import gmean

from orangecontrib.catviz.rules import ELEM2Learner

from .measure import Result
from .reference import NAMES
from .rule_accuracy import Score, means, ours

SMALLER = [name for name in NAMES if name not in ("nursery", "adult", "letter")]


def _frame(data: Table) -> pd.DataFrame:
    """Columns go by their numbers, and categories as texts, which RuleKit takes for nominal."""
    columns = {}
    for at, variable in enumerate(data.domain.attributes):
        values = pd.Series(data.X[:, at])
        texts = values.astype(str).astype(object).where(values.notna(), None)
        columns[f"a{at}"] = texts if variable.is_discrete else values
    return pd.DataFrame(columns)


def _rulekit(train: Table, test: Table) -> Score:
    model = RuleClassifier().fit(_frame(train), pd.Series(train.Y.astype(str), name="y"))
    return 100 * np.mean(model.predict(_frame(test)) == test.Y.astype(str)), len(model.model.rules)


def _figs(train: Table, test: Table) -> Score:
    """It may make as many splits as our rules have conditions, and each leaf counts as a rule."""
    splits = sum(len(rule.conditions) for rule in ELEM2Learner()(train).rules)
    numbers = Continuize()(Impute()(train))
    model = FIGSClassifier(max_rules=max(splits, 12)).fit(numbers.X, numbers.Y)
    right = model.predict(test.transform(numbers.domain).X) == test.Y
    return 100 * np.mean(right), model.complexity_ + len(model.trees_)


def run() -> Iterator[Result]:
    scores = means(SMALLER, ours, _rulekit, _figs)
    accuracy, rules = scores[..., 0].mean(axis=0), gmean(scores[..., 1].clip(1))
    for at, name in enumerate(("RuleKit", "FIGS"), 1):
        yield Result("mean accuracy", accuracy[0], name, accuracy[at], "%", least=1)
        yield Result("geometric mean of rules", rules[0], name, rules[at], "", most=1)
