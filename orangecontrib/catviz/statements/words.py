"""The names, conditions and counts of one table as parts of sentences."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from ..columns import Column, MemorySource, SetColumn
from ..columns.arrays import Mask
from ..wording import Phrasing, label_words, out_of, percent
from ..wording.names import split_questions
from .statement import Bar

_SIGNS = {"≥": "is {} or more", ">": "is over {}", "<": "is under {}", "≤": "is at most {}"}
_LONGEST = 120  # characters of a name or a label


def quoted(text: str) -> str:
    """Put a user's text in quotes if it could be taken for the words around it."""
    text = text if len(text) <= _LONGEST else f"{text[: _LONGEST - 40]}…{text[-39:]}"
    is_plain = text and len(text.split()) <= 3 and not re.search(r"[,?:;.] |\?$| or | and ", text)
    return text if is_plain else f"“{text}”"


class _Quoting(Phrasing):
    def name(self, name: str) -> str:
        short = super().name(name)
        return quoted(name if short.startswith("…") else short)


@dataclass(frozen=True)
class Fraction:
    """Under survey weights the share goes by weight, and the two counts are of rows."""

    share: float
    count: float
    base: float
    is_weighted: bool

    def as_bar(self, label: str, is_marked: bool) -> Bar:
        return Bar(label, self.share, percent(self.share), self.base, is_marked)

    def of(self, whole: str = "") -> str:
        """Give the percentage, what it is of, and the counts behind it."""
        counts = out_of(self.count, self.base, self.is_weighted)
        return " ".join(filter(None, (percent(self.share), whole, f"({counts})")))


class Words:
    def __init__(self, source: MemorySource) -> None:
        variables = [*source.schema.offered.values()]
        self.plain, self._quoting = Phrasing(variables), _Quoting(variables)
        self._weights, self._rows = source.weights, source.powered(0).weights
        self._is_weighted = source.weighting.shows_rows
        self._questions = split_questions(source.schema.offered)

    def question(self, name: str) -> str:
        """Give the question of which a column is one item, if it is."""
        question, own = self._questions.get(name, ("", name))
        return "" if own.startswith("…") else question

    def are_items(self, one: str, other: str) -> bool:
        """Tell whether two columns are items of one question, which go together by design."""
        return self.question(one) == self.question(other) != ""

    def name(self, name: str) -> str:
        return self._quoting.name(name)

    def condition(self, name: str, text: str) -> str:
        """Rewrite a method's condition on a column, with words in place of a single sign."""
        said, subject = self._quoting.text(text), self.name(name)
        found = re.fullmatch(rf"{re.escape(subject)} ([≥><≤]) (−?\d\S*)", said)
        return said if found is None else f"{subject} {_SIGNS[found[1]].format(found[2])}"

    def value(self, column: Column, code: int, is_negated: bool = False) -> str:
        """Say that a column has the label at this position, or that a set lacks it."""
        if column.variable.is_continuous:
            return self.condition(column.name, f"{column.name} {column.predicate(code)}")
        verb = "lacks" if is_negated else "has" if isinstance(column, SetColumn) else "is"
        return f"{self.name(column.name)} {verb} {quoted(label_words(column)[code])}"

    def label(self, column: Column, code: int) -> str:
        """Name a value in a title: by its label alone if that is a word of its own."""
        label, name = label_words(column)[code], self.plain.name(column.name)
        if name.endswith("?") and not isinstance(column, SetColumn):
            return f"{quoted(label)} to “{name}”"
        is_word = sum(map(str.isalpha, label)) > 3 and not column.is_scale
        return quoted(label) if is_word else f"{name}: {label}"

    def fraction(self, rows: Mask, among: Mask) -> Fraction:
        both = rows & among
        share = self._weights @ both / (self._weights @ among or 1)
        count, base = float(self._rows @ both), float(self._rows @ among)
        return Fraction(float(share), count, base, self._is_weighted)


def joined(texts: Iterable[str]) -> str:
    *others, last = texts
    return f"{', '.join(others)} and {last}" if others else last
