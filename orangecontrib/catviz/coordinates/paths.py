"""Where a rule runs on the axes of a plot."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np
from Orange.data import Variable
from Orange.preprocess import ReplaceUnknowns
from Orange.preprocess.discretize import Discretizer

from ..rules import Condition, Rule
from ..rules.conditions import Flag, OneOf, Span, Within, runs
from .axis import Axis
from .frame import Frame, axis_name
from .plot import Plot


@dataclass(frozen=True)
class Gate:
    """The stretches of one axis that a rule lets through, from the bottom up."""

    axis: int
    spans: tuple[Span, ...]
    negated: bool


@dataclass(frozen=True)
class RulePath:
    """The gates of a rule from left to right, the one at its class among them."""

    rule: Rule
    gates: tuple[Gate, ...]

    @classmethod
    def of(cls, rule: Rule, plot: Plot) -> RulePath | None:
        """None if the plot lacks one of its columns, or all the values that it asks of one."""
        places = {axis.name: at for at, axis in enumerate(plot.axes)}
        gates = []
        for condition in (*rule.conditions, OneOf(rule.class_var, False, (rule.target,))):
            at = places.get(axis_name(condition))
            if at is None or not (spans := _spans(condition, plot.axes[at], plot.frame)):
                return None
            gates.append(Gate(at, tuple(sorted(spans)), condition.negated))
        return cls(rule, tuple(sorted(gates, key=lambda gate: gate.axis)))


def foremost(rules: Iterable[Rule]) -> list[Rule]:
    """The widest rule of each class, then the second widest of each, and so on."""
    widest = sorted(rules, key=lambda rule: -rule.counts[rule.code])
    seen: dict[str, int] = {}
    ranks = []
    for rule in widest:
        seen[rule.target] = seen.get(rule.target, 0) + 1
        ranks.append(seen[rule.target])
    return [widest[at] for at in np.argsort(ranks, kind="stable")]


def columns_of(rules: Sequence[Rule]) -> list[str]:
    """The axes that `rules` need, without the class, in the order in which they come up."""
    return list(dict.fromkeys(axis_name(c) for rule in rules for c in rule.conditions))


def _spans(condition: Condition, axis: Axis, frame: Frame) -> list[Span]:
    if axis.numbers is None:
        allowed = np.array([label is not None for label in axis.labels], dtype=bool)
        if isinstance(condition, Flag):
            allowed &= [label == ("no" if condition.negated else "yes") for label in axis.labels]
        elif isinstance(condition, OneOf) and _plain(condition.variable) == axis.variable:
            allowed &= [label in condition.allowed for label in axis.labels]
        else:
            holding = np.bincount(axis.slots + 1, frame.holds(condition), len(allowed) + 1)
            allowed &= holding[1:] > 0
        return [(float(axis.bottoms[a]), float(axis.tops[b - 1])) for a, b in runs(allowed)]
    numbers = axis.numbers
    inside = [
        (a, b)
        for a, b in _numbers(condition, axis, frame)
        if a <= numbers.greatest and b > numbers.least
    ]
    return [(min(ends), max(ends)) for ends in numbers.height(np.array(inside)).tolist()]


def _numbers(condition: Condition, axis: Axis, frame: Frame) -> Sequence[Span]:
    """The model may have seen the column through a preprocessor."""
    variable = _plain(condition.variable)
    if isinstance(condition, Within) and variable == axis.variable:
        return condition.spans
    origin = variable.compute_value
    is_cut = isinstance(origin, Discretizer) and _plain(origin.variable) == axis.variable
    if isinstance(condition, OneOf) and is_cut:
        edges = [-inf, *origin.points, inf]
        return [(edges[a], edges[b]) for a, b in runs(condition.mask)]
    values = frame.values(axis.name)
    order = np.argsort(values)[: np.count_nonzero(~np.isnan(values))]
    stretches = runs(frame.holds(condition)[order])[:20]
    return [(values[order[a]], np.nextafter(values[order[b - 1]], inf)) for a, b in stretches]


def _plain(variable: Variable) -> Variable:
    while isinstance(variable.compute_value, ReplaceUnknowns):
        variable = variable.compute_value.variable
    return variable
