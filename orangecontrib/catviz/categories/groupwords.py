"""What sets a group apart, and what two groups share, in a few words for a node or a link."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .comparison import Comparison
from .hierarchy import Group
from .model import CategoryModel
from .naming import TELLING, phrase
from .plainwords import Trait, traits_of

_COMMON = 0.25  # the least share of a group that a trait must have
_MARGIN = 0.08  # and by which it must be commoner than in the other groups
_SHORT = 20  # characters


@dataclass(frozen=True)
class Shared:
    words: str
    condition: str
    shares: tuple[float, float]  # in the two groups
    elsewhere: float  # NaN if there are no other groups


class GroupWords:
    """It works on the model's counts alone, and keeps what it has found."""

    def __init__(self, model: CategoryModel) -> None:
        self.model = model
        self._traits: dict[Group, list[Trait]] = {}
        self._shared: dict[frozenset[Group], list[Shared]] = {}

    def traits(self, group: Group) -> list[Trait]:
        """Give what is common in the group and, beyond chance, rarer in the rest."""
        if group not in self._traits:
            found = []
            if len(group) < len(self.model.names):
                comparison = self.model.compare(group)
                found = [
                    own
                    for own in traits_of(comparison)
                    if comparison.significant[list(own.values)].any()
                    and own.here >= max(_COMMON, own.elsewhere + _MARGIN)
                ]
                found = [with_column(self.model, own) for own in found]
            self._traits[group] = [
                own for own in found if own.strength >= TELLING * found[0].strength
            ]
        return self._traits[group]

    def shared(self, one: Group, other: Group) -> list[Shared]:
        """Give the traits of both together that each of them has on its own too."""
        key = frozenset((one, other))
        if key not in self._shared:
            pair = self.model.compare(min(one, other, key=sorted), max(one, other, key=sorted))
            is_all = len(one | other) == len(self.model.names)
            found = _alike(pair) if is_all else []
            for trait in self.traits(one | other):
                first, second = (
                    float(side.shares[list(trait.values)].sum())
                    for side in (pair.first, pair.second)
                )
                if min(first, second) >= max(_COMMON, trait.elsewhere + _MARGIN):
                    found.append(
                        Shared(trait.words, trait.condition, (first, second), trait.elsewhere)
                    )
            self._shared[key] = list({own.words: own for own in reversed(found)}.values())[::-1]
        is_turned = sorted(one) > sorted(other)
        return [
            replace(own, shares=own.shares[::-1]) if is_turned else own for own in self._shared[key]
        ]


def with_column(model: CategoryModel, trait: Trait) -> Trait:
    """Give a bare value the name of its column if that is short, or if a group has its name."""
    attributes = model.attributes
    name, label = attributes.names(trait.values[0])
    words = f"{attributes.short_names[trait.column].replace('_', ' ')}: {label}"
    is_bare = trait.words == label and name == trait.column
    is_needed = len(words) <= _SHORT or label in model.names
    return replace(trait, words=words) if is_bare and is_needed else trait


def _alike(pair: Comparison) -> list[Shared]:
    """Without other groups to stand out from, give what most rows of both have."""
    first, second = (np.nan_to_num(side.shares) for side in (pair.first, pair.second))
    least = np.minimum(first, second)
    values = np.flatnonzero(
        (least > 0.5) & (np.abs(first - second) < _MARGIN) & ~pair.attributes.absent
    )
    return [
        Shared(words, words, (float(first[value]), float(second[value])), np.nan)
        for value in pair.restating.news(values[np.argsort(-least[values], kind="stable")])[:3]
        for words in [phrase(pair.attributes, value)]
    ]
