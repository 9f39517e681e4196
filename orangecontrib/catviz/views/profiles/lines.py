"""The lines of a grid of profiles, from top to bottom."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
from AnyQt.QtGui import QColor

from ...categories.partition import Color
from ...categories.profiles import Profiles
from ...columns import Column
from ...columns.arrays import Ints
from ...wording import counted, label_words, listed

_MOST_STACKED, _MOST_LISTED = 8, 12

Palette = Callable[[Column], Mapping[str, Color]]


@dataclass(frozen=True)
class Segment:
    values: tuple[int, ...]  # several if rare ones are pooled
    label: str
    color: QColor | None = None


@dataclass(frozen=True)
class Line:
    """A heading has no cells. It names an attribute, and the colours of its `segments` if any."""

    text: str
    segments: tuple[Segment, ...]
    is_heading: bool = False
    is_part: bool = False  # of the heading above it


def lines_of(profiles: Profiles, shown: Ints, stacks: Palette | None) -> Iterator[Line]:
    """With the colours for `stacks`, an attribute's values share a line."""
    for attribute in sorted(shown.tolist(), key=partial(_is_scattered, profiles)):
        values = profiles.values(attribute)
        name, label = profiles.attributes.names(values[0])
        aside = _aside(profiles, int(values[0]))
        if len(values) == 1:
            yield Line(profiles.phrase(values[0]) + aside, (Segment((int(values[0]),), label),))
            continue
        most = _MOST_STACKED if stacks else _MOST_LISTED
        most = most if len(values) > most + 1 else len(values)
        common = np.sort(values[np.argsort(-profiles.counts[-1, values], kind="stable")[:most]])
        attributes = profiles.attributes
        column = attributes.columns[attributes.column[values[0]]]
        colors, words = stacks(column) if stacks else {}, label_words(column)
        segments = [
            Segment((value,), words[code], QColor(*colors[column.labels[code]]) if colors else None)
            for value, code in zip(common.tolist(), attributes.code[common].tolist(), strict=True)
        ]
        if rare := np.setdiff1d(values, common).tolist():
            segments.append(Segment(tuple(rare), counted(len(rare), "other")))
        yield Line(name + aside, tuple(segments) if stacks else (), is_heading=True)
        if stacks:
            yield Line("", tuple(segments), is_part=True)
        else:
            yield from (Line(own.label, (own,), is_part=True) for own in segments)


def _is_scattered(profiles: Profiles, attribute: int) -> bool:
    """Tell whether its bars would be mostly of the pooled rare values, and so show little."""
    counts = np.sort(profiles.counts[-1, profiles.values(attribute)])
    return bool(counts[-_MOST_STACKED:].sum() < 0.5 * counts.sum())


def _aside(profiles: Profiles, value: int) -> str:
    restating = profiles.model.restating
    if restating.is_folded[value]:
        return " (obvious)" if restating.is_obvious[value] else " (a repeat)"
    twins = restating.also(profiles.attributes.names(value)[0])
    return f" (also: {listed(twins, 3)})" if twins else ""
