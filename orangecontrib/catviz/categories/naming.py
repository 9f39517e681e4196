"""Short names for groups of categories."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import takewhile

from ..columns import Column, SetColumn
from ..progress import Progress
from .comparison import Comparison
from .hierarchy import Group

_SHORT = 28  # characters
_TELLING = 0.2  # of the best score; a weaker value would only make the name longer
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


def names_by_traits(
    groups: Sequence[Group],
    compare: Callable[[Group, Group | None], Comparison],
    plain_name: Callable[[Group], str],
    progress: Progress,
) -> list[str]:
    """Groups with the same traits get, as their second, what tells them from each other.

    Any that are alike even then keep their plain names in front.
    """
    found = []
    for at, group in enumerate(groups):
        progress(at / len(groups))
        found.append(_traits(compare(group, None)))
    refined = []
    for group, own in zip(groups, found, strict=True):
        alike = (other for other, its in zip(groups, found, strict=True) if set(its) == set(own))
        if own and (twins := frozenset().union(*alike) - group):
            own = list(dict.fromkeys(own[:1] + _traits(compare(group, twins))))[:2]
        refined.append(own)
    uses = Counter(map(frozenset, refined))
    names = []
    for group, own in zip(groups, refined, strict=True):
        text, is_unique = ", ".join(own), uses[frozenset(own)] == 1
        parts = [text] if text and is_unique else [plain_name(group), text]
        names.append(": ".join(filter(None, parts)))
    return names


def _traits(comparison: Comparison) -> list[str]:
    """Up to two phrases for the values that most favour the first group, one per attribute."""
    attributes, shares = comparison.attributes, comparison.first.shares
    order = comparison.by_score()
    order = order[comparison.strengths[order] > 0]
    if (common := shares[order] >= 0.5).any():  # a name should be true of most of its rows
        order = order[common]
    elif len(order):
        return [f"often {' '.join(attributes.statement(order[0]))}"]
    order = order[comparison.strengths[order] >= _TELLING * comparison.strengths[order[:1]].sum()]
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
        if len(phrases) == 2:
            break
    return list(phrases.values())


def _is_yes_no(column: Column) -> bool:
    present = any(label.casefold() in _PRESENT for label in column.labels)
    return present and bool(column.absent.any())
