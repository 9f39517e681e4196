"""A model as a table of rules, and as columns that explain each row.

Saved tables refer to this module and its classes by name.
"""

import numpy as np
from numpy.typing import ArrayLike
from Orange.data import (
    ContinuousVariable,
    DiscreteVariable,
    Domain,
    Table,
    Variable,
)
from Orange.data.util import SharedComputeValue, get_unique_names

from ..results import result_table
from .model import MATCHES, ELEM2Model, Explanation


def rule_table(model: ELEM2Model) -> Table:
    rules, class_var = model.rules, model.domain.class_var
    numbers: dict[str, list[float]] = {
        "Conditions": [len(rule.conditions) for rule in rules],
        "Rows": [rule.n_rows for rule in rules],
        "Accuracy": [rule.accuracy for rule in rules],
        "Quality": [rule.quality for rule in rules],
        "Expected accuracy": [rule.expected_accuracy for rule in rules],
        "Vote": [rule.strength for rule in rules],
    }
    for at, value in enumerate(class_var.values):
        numbers[f"Rows: {value}"] = [rule.row_counts[at] for rule in rules]
    texts: dict[Variable | str, ArrayLike] = {
        ContinuousVariable("No.", number_of_decimals=0): np.arange(len(rules)) + 1,
        "If": [rule.premise for rule in rules],
        class_var.copy(None, name="Then"): [rule.code for rule in rules],
    }
    return result_table("Rules", numbers, texts)


def explanation_columns(model: ELEM2Model, beside: Domain) -> list[Variable]:
    """Prediction, deciding rule and kind of match, named unlike any column of `beside`."""
    shared, class_var = Explain(model), model.domain.class_var
    prediction, rule, match = get_unique_names(beside, ["Prediction", "Rule", "Match"])
    rules = [f"{at + 1}: {own.premise}" for at, own in enumerate(model.rules)]
    return [
        class_var.copy(Explained(shared, "classes"), name=prediction),
        DiscreteVariable(rule, rules, compute_value=Explained(shared, "rules")),
        DiscreteVariable(match, MATCHES, compute_value=Explained(shared, "matches")),
    ]


class Explain:
    """The work that the three columns share."""

    def __init__(self, model: ELEM2Model) -> None:
        self.model = model
        self._identity = tuple(rule.text for rule in model.rules), model.totals

    def __call__(self, data: Table) -> Explanation:
        return self.model.explain(data)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Explain):
            return False
        return self._identity == other._identity and self.model.rules == other.model.rules

    def __hash__(self) -> int:
        return hash(self._identity)


class Explained(SharedComputeValue):
    """One field of the explanation."""

    def __init__(self, compute_shared: Explain, field: str) -> None:
        super().__init__(compute_shared)
        self.field = field

    def compute(self, data: Table, shared_data: Explanation) -> np.ndarray:
        codes = getattr(shared_data, self.field)
        return np.where(codes < 0, np.nan, codes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Explained) and super().__eq__(other) and self.field == other.field

    def __hash__(self) -> int:
        return hash((super().__hash__(), self.field))
