"""The traits of a group in a person's words: "high fare" for a range, and "no tip" for 0."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import logit

from ..columns import Column, SetColumn
from ..columns.arrays import Ints
from ..columns.thresholds import threshold_text
from ..wording import label_words
from .attributes import Attributes
from .comparison import Comparison
from .naming import TELLING, is_yes_no, phrase, telling

_MINOR = 0.6  # what a trait is worth if under half of the group has it
_ABSENT = 0.6  # and if it is something that the group lacks
#: Labels that say nothing without the name of their column.
_VAGUE = re.compile(r"\b(?:other|none|unknown|true|false|high|low|medium|small|large|normal|good)")


@dataclass(frozen=True)
class Trait:
    words: str
    condition: str  # exactly what it stands for
    column: str
    here: float  # its share in the group
    elsewhere: float
    strength: float
    values: tuple[int, ...]  # those of the attributes that it stands for


def traits_of(comparison: Comparison) -> list[Trait]:
    """Give one for each attribute that favours the first group, the most telling first."""
    attributes, found = comparison.attributes, []
    for value in telling(comparison)[:30].tolist():
        column = attributes.columns[attributes.column[value]]
        is_question = column.name.rstrip().endswith("?") and not isinstance(column, SetColumn)
        condition = " ".join(attributes.statement(value)) if is_question else ""
        trait = _trait(comparison, np.array([value]), _words(attributes, value), condition)
        if column.variable.is_continuous and attributes.arity[value] > 2:
            trait = max([*_ends(comparison, column, value), trait], key=_worth)
        if attributes.absent[value]:
            trait = replace(trait, strength=_ABSENT * trait.strength)
        found.append(trait)
    return sorted(found, key=lambda own: -round(_worth(own), 10))


def typical_traits(comparison: Comparison, most: int) -> list[Trait]:
    """Give the commonest values, for a group that nothing sets apart."""
    attributes, values = comparison.attributes, comparison.typical()[:most]
    return [
        _trait(comparison, values[[at]], phrase(attributes, own), "")
        for at, own in enumerate(values)
    ]


def plain_traits(comparison: Comparison) -> list[str]:
    """Give up to two phrases for a name. One that is true of under half the rows says so."""
    if not (traits := traits_of(comparison)):
        return []
    # One answer to two questions, such as "used" and "wanted", would name the group twice.
    traits = [traits[0], *(own for own in traits if own.words != traits[0].words)][:2]
    return [
        own.words if own.here >= 0.5 else f"{own.words} (some)"
        for own in traits
        if own.strength >= TELLING * traits[0].strength
    ]


def _worth(trait: Trait) -> float:
    return trait.strength * (1 if trait.here >= 0.5 else _MINOR)


def _trait(comparison: Comparison, values: Ints, words: str, condition: str) -> Trait:
    attributes, sides = comparison.attributes, (comparison.first, comparison.second)
    p, q = (min(side.probabilities[values].sum(), 1 - 1e-9) for side in sides)
    here, elsewhere = (float(side.shares[values].sum().round(5)) for side in sides)
    name = attributes.columns[attributes.column[values[0]]].name
    strength = float(max(p - q, 0) * (logit(p) - logit(q)))
    return Trait(
        words,
        condition or phrase(attributes, values[0]),
        name,
        here,
        elsewhere,
        strength,
        tuple(values.tolist()),
    )


def _ends(comparison: Comparison, column: Column, value: int) -> list[Trait]:
    """Give the low and the high end of a number, each with up to half of all the rows or so."""
    attributes, name = comparison.attributes, _spoken(comparison.attributes, column)
    values = attributes.values_of(attributes.column[value])
    totals = (comparison.first.counts + comparison.second.counts)[values]
    below = totals.cumsum() / totals.sum()
    low, high = ("early", "late") if column.variable.is_time else ("low", "high")
    traits = []
    for at in range(1, len(values)):
        cut = threshold_text(column.variable, column.breaks[attributes.code[values[at]] - 1])
        if at > 1 and below[at - 1] <= 0.6:
            traits.append(
                _trait(comparison, values[:at], f"{low} {name}", f"{column.name} < {cut}")
            )
        if at < len(values) - 1 and below[at - 1] >= 0.4:
            traits.append(
                _trait(comparison, values[at:], f"{high} {name}", f"{column.name} ≥ {cut}")
            )
    return traits


def _words(attributes: Attributes, value: int) -> str:
    column, code = attributes.columns[attributes.column[value]], attributes.code[value]
    label, name, uses = column.labels[code], _spoken(attributes, column), attributes.label_uses
    if isinstance(column, SetColumn):
        return "no " * bool(attributes.negated[value]) + label_words(column)[code]
    if name.endswith("?"):
        return f"{name} {label}"
    if attributes.arity[value] == 2 and is_yes_no(column):
        return phrase(attributes, value).replace(column.name, name)
    if not column.variable.is_continuous:
        is_word = sum(map(str.isalpha, label)) > 3 and not _VAGUE.search(label.casefold())
        speaks = uses[label] == 1 and is_word and not column.is_scale
        return label if speaks else f"{label} {name}" if label.isdigit() else f"{name}: {label}"
    if label == "0":
        return f"no {name}"
    if column.predicate(attributes.code[value]).startswith("=") and not column.variable.is_time:
        return f"{name} {label}"
    place = value - attributes.starts[attributes.attribute[value]]
    steps = (
        ("earliest", "mid", "latest")
        if column.variable.is_time
        else ("lowest", "medium", "highest")
    )
    return f"{steps[0 if not place else 2 if place == attributes.arity[value] - 1 else 1]} {name}"


def _spoken(attributes: Attributes, column: Column) -> str:
    name = attributes.short_names[column.name]
    return name.replace("_", " ").strip() or name
