"""Counts of all columns crossed with one, which answer every choice in that one without a query.

The idea is that of Falcon (Moritz, Howe and Heer, 2019) and Mosaic (Heer and Moritz, 2024).
"""

from __future__ import annotations

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod

import numpy as np

from ..arrays import Floats, Ints, Mask
from .coding import Coding
from .expressions import negation, terms_of
from .relation import Key, Relation

_MOST_COUNTS, _MOST_KEPT, _MOST_TERMS = 2_000_000, 8, 5_000


@dataclass(frozen=True)
class _Groups:
    axes: Sequence[Ints]  # the slot of each group on each axis
    slots: Ints
    counts: Floats


@dataclass(frozen=True)
class _Cross:
    context: frozenset[str]  # the conditions that all its rows meet
    axes: tuple[Key, ...]
    groups: Mapping[Key, _Groups]


class Crosses:
    def __init__(self, relation: Relation) -> None:
        self._relation = relation
        self._kept = deque[_Cross](maxlen=_MOST_KEPT)
        self._meanings: dict[str, tuple[Key, Mask]] = {}

    def note(self, condition: str, key: Key, slots: Mask) -> None:
        """Remember which slots a condition on one column stands for."""
        if len(self._meanings) > _MOST_TERMS:
            self._meanings = {}
        self._meanings |= {condition: (key, slots), negation(condition): (key, ~slots)}

    def fetch(self, axes: Sequence[Coding], codings: Sequence[Coding], context: str) -> None:
        """Cross the columns with the axes, unless that is done or would give too many counts."""
        by, asked = {own.key: own for own in axes}, {own.key: own for own in codings}
        cross = _Cross(frozenset(terms_of(context)), tuple(by), {})
        is_done = any(
            (own.context, own.axes) == (cross.context, cross.axes)
            and asked.keys() <= own.groups.keys()
            for own in list(self._kept)
        )
        if is_done or prod(map(len, by.values())) * sum(map(len, asked.values())) > _MOST_COUNTS:
            return
        found, groups = self._relation.where(context).grouped(list(asked), list(by)), {}
        for coding, own in zip(asked.values(), found, strict=True):
            places = [axis.slots(keys) for axis, keys in zip(by.values(), own.by, strict=True)]
            groups[coding.key] = _Groups(places, coding.slots(own.keys), own.measures[0])
        self._kept.append(_Cross(cross.context, cross.axes, groups))

    def counts(self, coding: Coding, condition: str) -> Floats | None:
        """Give the rows in each slot, if any cross can tell."""
        terms, meanings = set(terms_of(condition)), self._meanings
        for cross in list(self._kept):
            rest = [meanings.get(term) for term in terms - cross.context]
            masks = [own for own in rest if own is not None and own[0] in cross.axes]
            if cross.context <= terms and len(masks) == len(rest) and coding.key in cross.groups:
                groups = cross.groups[coding.key]
                counts = groups.counts
                for key, slots in masks:
                    counts = counts * slots[groups.axes[cross.axes.index(key)]]
                return np.bincount(groups.slots, counts, len(coding)).astype(float)
        return None
