"""Short names for groups of categories."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import takewhile

import numpy as np

from ..columns import Column, SetColumn
from ..columns.arrays import Ints
from ..progress import Progress
from .attributes import Attributes
from .comparison import Comparison
from .hierarchy import Group

_SHORT = 28  # characters
TELLING = 0.2  # of the best score; a weaker value would only make the name longer
SOME = " (some)"
_PRESENT = frozenset({"1", "1.0", "yes", "y", "true", "t", "present", "on"})


def combined_name(names: Sequence[str]) -> str:
    """A name for several categories, given the largest first."""
    if len(names) == 1:
        return names[0]
    if len(names) < _SHORT / 3:
        words = [name.split()[::-1] for name in names]
        columns = zip(*words, strict=False)
        shared = len(list(takewhile(lambda column: len(set(column)) == 1, columns)))
        if shared and all(len(name) > shared for name in words):  # "ie + windows support"
            names = [
                *(" ".join(name[: shared - 1 : -1]).rstrip(",") for name in words[:-1]),
                names[-1],
            ]
        if len(joined := " + ".join(names)) <= _SHORT or len(names) == 2:
            return joined
    return f"{names[0]} + {len(names) - 1} more"


def names_by_traits(
    groups: Sequence[Group],
    compare: Callable[[Group, Group | None], Comparison],
    plain_name: Callable[[Group], str],
    progress: Progress,
    in_words: Callable[[Comparison], list[str]] | None = None,
) -> list[str]:
    """Groups with the same traits get, as their second, what tells them from each other.

    Any that are alike even then keep their plain names in front.
    """
    found, traits = [], in_words or _traits
    for at, group in enumerate(groups):
        progress(at / len(groups))
        found.append(traits(compare(group, None)))
    refined = []
    for group, own in zip(groups, found, strict=True):
        alike = (other for other, its in zip(groups, found, strict=True) if set(its) == set(own))
        if own and (twins := frozenset().union(*alike) - group):
            own = list(dict.fromkeys(own[:1] + traits(compare(group, twins))))[:2]
        refined.append(own)
    uses = Counter(map(frozenset, refined))
    firsts = Counter(own[0] for own in refined if own)
    names = []
    for group, own in zip(groups, refined, strict=True):
        # A label that is cut short must still tell them apart.
        text = _joined(own[::-1] if own and firsts[own[0]] > 1 else own)
        is_unique = uses[frozenset(own)] == 1
        parts = [text] if text and is_unique else [plain_name(group), text]
        names.append(": ".join(filter(None, parts)))
    return names


def _joined(traits: Sequence[str]) -> str:
    if len(traits) == 2 and traits[1].endswith(SOME):
        return f"{traits[0].removesuffix(SOME)}, {traits[1]}"
    return ", ".join(traits)


def telling(comparison: Comparison) -> Ints:
    """The values that most favour the first group, one per attribute.

    Lacking what most others lack too is no trait, and one of most of the rows is worth more.
    """
    attributes = comparison.attributes
    order = comparison.by_score()
    order = comparison.restating.news(order[comparison.strengths[order] > 0])
    is_bland = attributes.absent[order] & (comparison.second.shares[order] > 0.5)
    order = order[:1] if is_bland.all() else order[~is_bland]
    worth = comparison.strengths[order] * np.where(comparison.first.shares[order] < 0.5, 0.6, 1)
    order = order[np.argsort(-worth.round(10), kind="stable")]
    return order[np.sort(np.unique(attributes.attribute[order], return_index=True)[1])]


def _traits(comparison: Comparison) -> list[str]:
    """Up to two phrases. One that is true of under half the rows says so."""
    values, strengths = telling(comparison)[:2], comparison.strengths
    values = values[strengths[values] >= TELLING * strengths[values[:1]].sum()]
    shares = comparison.first.shares
    return [
        phrase(comparison.attributes, value) + SOME * bool(shares[value] < 0.5) for value in values
    ]


def phrase(attributes: Attributes, value: int) -> str:
    """A value in the fewest words: "milk", "no eggs", "legs = 2"."""
    column = attributes.columns[attributes.column[value]]
    is_member = isinstance(column, SetColumn)
    if attributes.arity[value] == 2 and (is_member or is_yes_no(column)):
        subject = column.labels[attributes.code[value]] if is_member else column.name
        if is_member and subject in attributes.ambiguous:
            subject += f" ({column.name})"
        return f"no {subject}" if attributes.absent[value] else subject
    return " ".join(attributes.statement(value))


def is_yes_no(column: Column) -> bool:
    present = any(label.casefold() in _PRESENT for label in column.labels)
    return present and bool(column.absent.any())
