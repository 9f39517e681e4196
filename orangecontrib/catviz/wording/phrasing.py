"""How the names and the ranges of one table are shown."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache
from weakref import WeakKeyDictionary

from Orange.data import Variable

from ..columns import Column
from .lists import listed
from .names import Questions, short_names, without_shared_start
from .ranges import RANGE, VALUE, range_words, value_words

_MOST_LABELS = 6_000  # of more, too few are in view for their shared start to matter
_LEFT_OVER = re.compile(r"(?<=[.?!]) [-–] [^.?!]*$")  # the start that all the items share
_LABELS: WeakKeyDictionary[Column, tuple[str, ...]] = WeakKeyDictionary()


def label_words(column: Column) -> tuple[str, ...]:
    """Give a column's labels as they are shown. Two that would look the same stay as they are."""
    if len(column.labels) > _MOST_LABELS:
        return column.labels
    if column not in _LABELS:
        if column.variable.is_continuous:
            words = [range_words(column.variable, label) for label in column.labels]
        else:
            words = without_shared_start(column.labels)
        _LABELS[column] = tuple(words) if len(set(words)) == len(words) else column.labels
    return _LABELS[column]


class Phrasing:
    """Methods word their results with full names and exact labels, which settings and scripts use.

    This rewrites such a sentence for a picture. Only a figure that stands beside the name of a
    numeric column is touched, so that a user's own text stays as it is.
    """

    def __init__(self, variables: Iterable[Variable] = ()) -> None:
        self._variables = {str(variable.name): variable for variable in variables}
        self.text = lru_cache(4096)(self._text)

    @cached_property
    def _short(self) -> dict[str, str]:
        return short_names(self._variables)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        names = "|".join(map(re.escape, sorted(self._variables, key=len, reverse=True)))
        return re.compile(
            rf"(?<![\w.])(?:(?P<low>{VALUE})(?P<sign> [<≤] ))?(?P<name>{names})(?!\w)"
            rf"(?P<verb> = | is | )?(?(verb)(?P<ranges>{RANGE}(?: or {RANGE})*)?)"
        )

    def name(self, name: str) -> str:
        return self._short.get(name, name)

    def _text(self, text: str) -> str:
        return self._pattern.sub(self._rewritten, text) if self._variables else text

    def _rewritten(self, found: re.Match[str]) -> str:
        variable, name = self._variables[found["name"]], self.name(found["name"])
        low, sign, verb, ranges = (found[own] or "" for own in ("low", "sign", "verb", "ranges"))
        if variable.is_continuous and ranges:
            if low and variable.is_time and ranges[0] in "<≤":
                ranges = f"{ranges[:2]}{value_words(variable, ranges[2:])}"
            else:
                ranges = " or ".join(range_words(variable, own) for own in ranges.split(" or "))
            low = low and value_words(variable, low)
            if ranges[0] in "<≤>≥":
                verb = " "
            elif " " in found["ranges"] or verb != " ":
                verb = " is "
        is_sum = variable.is_continuous and not ranges  # as in "total = fare + tip"
        is_noun = found.string.endswith("with ", 0, found.start())  # "rows with kind = a"
        if verb in (" = ", " is ") and not (is_sum or is_noun):
            verb = " " if name.endswith("?") else " is "  # the answer follows its question
        return f"{low}{sign}{name}{verb}{ranges}"

    def questions(self, texts: Iterable[str]) -> list[str]:
        """Give a note for each question that was dropped from a name in these texts."""
        parts = self._questions
        if not parts:
            return []
        items: dict[str, dict[str, None]] = {}
        for found in self._pattern.finditer("\n".join(texts)):
            if name := found["name"] in parts and found["name"]:
                items.setdefault(parts[name], {})[self.name(name)] = None
        return [
            f"{listed(own, 2)}: “{_LEFT_OVER.sub('', question)}”" for question, own in items.items()
        ]

    @cached_property
    def _questions(self) -> dict[str, str]:
        """A sentence that has only lost its first words needs no note."""
        questions = Questions(self._variables)
        shortened = (name for name in self._variables if self.name(name) != name)
        return {name: question for name in shortened if (question := questions.of(name))}
