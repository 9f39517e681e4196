"""The rules in Orange's own CN2 and Tree models."""

from collections.abc import Iterator, Sequence
from math import inf, nextafter
from typing import Any

import numpy as np
from Orange.base import Model
from Orange.data import Variable
from Orange.tree import MappedDiscreteNode, NumericNode, TreeModel

from ..columns.arrays import Mask
from .conditions import Condition, OneOf, Span, Within
from .model import ELEM2Model
from .rule import Rule

_Step = tuple[Variable, Span | Mask]


def rules_of(model: Model) -> list[Rule]:
    """Those of an ELEM2 or CN2 model, less CN2's default rule, or one for each leaf of a Tree."""
    if isinstance(model, ELEM2Model):
        return model.rules
    if model.domain is not None and model.domain.has_discrete_class:
        if isinstance(model, TreeModel):
            totals = model.root.value
            return [
                _rule(model, steps, int(counts.argmax()), counts, totals)
                for steps, counts in _leaves(model.root)
            ]
        if hasattr(model, "rule_list"):
            return [
                _rule(model, _cn2_steps(r), r.prediction, r.curr_class_dist, r.initial_class_dist)
                for r in model.rule_list
                if r.selectors
            ]
    name = getattr(model, "name", type(model).__name__)
    if model.domain is not None and model.domain.has_continuous_class:
        raise ValueError(f"The model '{name}' predicts a number, and only classes can be drawn.")
    raise ValueError(
        f"The model '{name}' has no classification rules. "
        "Connect one from ELEM2 Rules, CN2 Rule Induction or Tree."
    )


def _cn2_steps(rule: Any) -> list[_Step]:
    steps: list[_Step] = []
    for column, operator, value in rule.selectors:
        variable = rule.domain.attributes[column]
        if variable.is_discrete:
            is_named = np.arange(len(variable.values)) == value
            steps.append((variable, is_named if operator == "==" else ~is_named))
        else:
            span = (float(value), inf) if operator == ">=" else (-inf, nextafter(value, inf))
            steps.append((variable, span))
    return steps


def _leaves(root: Any) -> Iterator[tuple[list[_Step], np.ndarray]]:
    pending: list[tuple[Any, list[_Step]]] = [(root, [])]
    while pending:
        node, steps = pending.pop()
        if steps and not node.children:
            yield steps, node.value
        for at, child in reversed(list(enumerate(node.children))):
            if child is not None:
                pending.append((child, [*steps, (node.attr, _branch(node, at))]))


def _branch(node: Any, at: int) -> Span | Mask:
    if isinstance(node, NumericNode):
        above = nextafter(node.threshold, inf)
        return (above, inf) if at else (-inf, above)
    is_mapped = isinstance(node, MappedDiscreteNode)
    return (np.asarray(node.mapping) if is_mapped else np.arange(len(node.attr.values))) == at


def _rule(model: Model, steps: Sequence[_Step], code: int, *weights: np.ndarray) -> Rule:
    conditions: list[Condition] = []
    for variable in dict.fromkeys(variable for variable, _ in steps):
        own = np.array([allowed for other, allowed in steps if other is variable])
        if variable.is_discrete:
            conditions.append(OneOf.of(variable, np.logical_and.reduce(own)))
        else:
            conditions.append(
                Within.of(variable, [(own[:, 0].max().item(), own[:, 1].min().item())])
            )
    class_var = model.domain.class_var
    counts, totals = (tuple(np.asarray(each, dtype=float).tolist()) for each in weights)
    return Rule(tuple(conditions), class_var, class_var.values[int(code)], counts, totals)
