"""What every picture of a rule says of it, and in which colour."""

from functools import lru_cache

from AnyQt.QtGui import QColor
from Orange.data import DiscreteVariable

from ...columns.reading.hints import hint_of
from ...coordinates.fit import Fit
from ...rules import Rule
from ...rules.model import Curve
from ...wording import counted, number, percent
from ..labels.text import tooltip
from ..style.colors import value_colors


def class_color(rule: Rule, code: int | None = None) -> QColor:
    """Give the colour of the rule's own class, or of another."""
    return _class_colors(rule.class_var, id(rule.class_var))[rule.code if code is None else code]


@lru_cache(maxsize=8)
def _class_colors(variable: DiscreteVariable, identity: int) -> list[QColor]:
    """Orange takes two variables for equal whatever their colours, hence the `identity`."""
    colors = value_colors(variable, hint_of(variable).order is not None)
    return [QColor(*colors[label]) for label in variable.values]


def rule_tooltip(rule: Rule) -> str:
    right, weighted = rule.row_counts[rule.code], "" if rule.rows is None else " by weight"
    return tooltip(
        f"{rule.class_var.name} is {rule.target}",
        *(f"{'and' if at else 'if'} {own}" for at, own in enumerate(rule.conditions)),
        f"Right for {number(right)} of {counted(rule.n_rows, 'training row')}, "
        f"{percent(rule.accuracy)}{weighted}",
        f"On new rows, expect {percent(rule.expected_accuracy)}",
        f"Strength (quality) {number(rule.quality)}"
        if rule.vote is None
        else f"Vote {rule.vote:g}",
    )


def headline(fit: Fit, curve: Curve | None) -> tuple[str, str]:
    """Give the title, which has the accuracy once that is known, and a note on guessing."""
    (label, baseline), name = fit.commonest, fit.model.domain.class_var.name
    title = f"Rules for {name}"
    if curve is None:
        return title, f"always guessing “{label}” is right for {percent(baseline)}"
    expected = percent(curve.at(len(fit.model.rules)))
    return (
        f"{title}: {expected} right on unseen rows, against {percent(baseline)} by guessing",
        f"guessing means always “{label}”",
    )


def no_rules(fit: Fit, has_limits: bool) -> str:
    (label, baseline), name = fit.commonest, fit.model.domain.class_var.name
    if baseline == 1:
        return f"In all rows {name} is {label}, so there is nothing to explain."
    advice = "Relax the limits, or choose" if has_limits else "Choose"
    return (
        f"No rule for {name} beats chance.\n\nAlways guessing “{label}” is right for "
        f"{percent(baseline)} of the rows, and nothing in the other columns does reliably better. "
        f"{advice} something else to explain."
    )
