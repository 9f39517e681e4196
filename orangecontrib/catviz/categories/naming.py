"""Short names for groups of categories."""

from collections.abc import Sequence
from itertools import takewhile

from ..columns import Column, SetColumn
from .comparison import Comparison

_SHORT = 28  # characters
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
            names = [*(" ".join(name[: shared - 1 : -1]) for name in words[:-1]), names[-1]]
        if len(joined := " + ".join(names)) <= _SHORT or len(names) == 2:
            return joined
    return f"{names[0]} + {len(names) - 1} more"


def traits(comparison: Comparison, count: int) -> list[str]:
    """Up to `count` phrases for the values that most favour the first group, one per attribute."""
    attributes, shares = comparison.attributes, comparison.first.shares
    order = comparison.by_score()
    order = order[comparison.strengths[order] > 0]
    if (common := shares[order] >= 0.5).any():  # a name should be true of most of its rows
        order = order[common]
    phrases: dict[object, str] = {}
    for value in order:
        column = attributes.columns[attributes.column[value]]
        is_member = isinstance(column, SetColumn)
        if attributes.arity[value] == 2 and (is_member or _is_yes_no(column)):
            subject = column.labels[attributes.code[value]] if is_member else column.name
            phrase = f"no {subject}" if attributes.absent[value] else subject
        else:
            phrase = " ".join(attributes.statement(value))
        phrases.setdefault(attributes.attribute[value], phrase)
        if len(phrases) == count:
            break
    return list(phrases.values())


def _is_yes_no(column: Column) -> bool:
    present = any(label.casefold() in _PRESENT for label in column.labels)
    return present and bool(column.absent.any())
