"""The names, conditions and counts of one table as parts of sentences."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from ..columns import Column, MemorySource, SetColumn
from ..columns.arrays import Mask
from ..columns.reading.scales import is_off_scale
from ..wording import Phrasing, label_words, out_of, percent
from ..wording.names import Questions
from .ranks import place_words, ranked_items
from .statement import Bar

INCLUDES, EXCLUDES = "includes", "does not include"
_SIGNS = {"≥": "{} or more", ">": "over {}", "<": "under {}", "≤": "at most {}"}
_STARTS = {"≤": "from {}", "<": "over {}"}
_ENDS = {"≤": "to {}", "<": "to under {}"}
_LONGEST = 120  # characters of a name or a label
_SHORT = 36  # characters of a name and a label together
_LAST = 4  # words of a long question, which stand for it in a title
_ASKING = 10  # words, with which a heading is taken for a question even without its mark


def quoted(text: str) -> str:
    """Put a user's text in quotes if it could be taken for the words around it."""
    text = text if len(text) <= _LONGEST else f"{text[: _LONGEST - 40]}…{text[-39:]}"
    is_plain = (
        text and len(text.split()) <= 3 and not re.search(r"[,?:;.] |\?$|^[<>≤≥=]| or | and ", text)
    )
    return text if is_plain else f"“{text}”"


def in_quotes(text: str) -> str:
    said = quoted(text)
    return f"“{text}”" if said == text else said


def capitalised(text: str) -> str:
    """Begin with a capital, unless the first word has its own spelling, as pH and x do."""
    text = text.lstrip("\ufeff")  # which Orange's File widget leaves in a file's first name
    is_plain = re.match(r"[^\W\d_]{2,}\b", text) and text.split()[0].islower()
    return text[0].upper() + text[1:] if is_plain else text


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


@dataclass(frozen=True)
class Clause:
    """A condition on a row. If it is on the answer to a question, it has other forms too."""

    text: str  # the answer to “Do you cycle?” is Yes
    action: str = ""  # answered Yes to “Do you cycle?”
    short_action: str = ""  # the same with no more of the question than it needs
    heading: str = ""  # Yes to “Do you cycle?”
    answer: str = ""  # answered Yes

    def __str__(self) -> str:
        return self.text

    def __bool__(self) -> bool:
        return bool(self.text)

    @property
    def share(self) -> str:
        """The name of the share of the rows that meet it."""
        return f"share who {self.short_action}" if self.action else f"share of rows in which {self}"


class Words:
    def __init__(self, source: MemorySource) -> None:
        variables = [*source.schema.offered.values()]
        self.plain, self._quoting = Phrasing(variables), _Quoting(variables)
        self._weights, self._rows = source.weights, source.powered(0).weights
        self._is_weighted = source.weighting.shows_rows
        self.questions = Questions(source.schema.offered)
        self.ranks = ranked_items(source, self.questions)
        self._uses = Counter(label for own in variables if own.is_discrete for label in own.values)

    def _preposition(self, name: str) -> str:
        """Give "to" for a question, "for" for an item of one, and nothing for other columns."""
        question = self.questions.of(name)
        if "?" in question or len(question.split()) >= _ASKING:
            return "for"
        return "to" if name.rstrip().endswith("?") else ""

    def holds_answers(self, name: str) -> bool:
        return bool(self._preposition(name))

    def is_evasive(self, column: Column, label: str) -> bool:
        """Tell whether a label is such as "don't know". A "declined" payment is no such answer."""
        return (column.is_scale or self.holds_answers(column.name)) and is_off_scale(label)

    def name(self, name: str) -> str:
        return self._quoting.name(name)

    def heading(self, name: str) -> str:
        """Name a column in a title."""
        return quoted(self._spoken(name))

    def _spoken(self, name: str) -> str:
        return self.plain.name(name).replace("_", " ").strip() or name

    def cell(self, name: str) -> str:
        """Name what a row has in a column."""
        if name in self.ranks:
            return f"the rank of {self.name(name)}"
        preposition = self._preposition(name)
        return f"the answer {preposition} {self.name(name)}" if preposition else self.name(name)

    def _is(self, name: str, what: str) -> Clause:
        text = f"{self.cell(name)} is {what}"
        preposition = self._preposition(name)
        if not preposition or what.startswith("not ") or name in self.ranks:
            return Clause(text)
        heading = f"{what} {preposition} {self.heading(name)}"
        action = f"answered {what} {preposition} {self.name(name)}"
        return Clause(text, action, f"answered {heading}", heading, f"answered {what}")

    def _ranked(self, name: str, place: str) -> Clause:
        item = self.name(name)
        action = f"ranked {item} {place}"
        heading = f"ranking {self.heading(name)} {place}"
        return Clause(f"{item} is ranked {place}", action, action, heading, f"ranked it {place}")

    def member(self, name: str, label: str, is_negated: bool = False) -> Clause:
        """Say that a column of multiple answers includes one, or that it does not."""
        text = f"{self.cell(name)} {EXCLUDES if is_negated else INCLUDES} {quoted(label)}"
        if not self._preposition(name):
            return Clause(text)
        words, answer = self._spoken(name).split(), in_quotes(label)
        ending = " ".join(words) if len(words) <= _LAST + 2 else "…" + " ".join(words[-_LAST:])
        chose = f"{'did not choose' if is_negated else 'chose'} {answer}"
        action, short = (f"{chose} under {own}" for own in (self.name(name), in_quotes(ending)))
        heading = f"{'not ' if is_negated else ''}{answer} under {in_quotes(ending)}"
        return Clause(text, action, short, heading, chose)

    def condition(self, name: str, text: str) -> Clause:
        """Rewrite a method's condition on a column, with words in place of its signs."""
        said, subject = self._quoting.text(text), re.escape(self.name(name))
        found = re.fullmatch(rf"{subject} ([≥><≤]|is) ([\d.]+)", said)
        if found and name in self.ranks:
            return self._ranked(name, place_words(found[1], float(found[2])))
        if found := re.fullmatch(rf"{subject} ([≥><≤]) (−?\d\S*)", said):
            return self._is(name, _SIGNS[found[1]].format(found[2]))
        if found := re.fullmatch(rf"(−?\d[^<≤]*) ([<≤]) {subject} ([<≤]) (−?\d[^<≤]*)", said):
            start, end = _STARTS[found[2]].format(found[1]), _ENDS[found[3]].format(found[4])
            return self._is(name, f"{start} {end}")
        if found := re.fullmatch(rf"{subject} is (.*)", said, re.S):
            return self._is(name, found[1])
        return Clause(said)

    def value(self, column: Column, code: int, is_negated: bool = False) -> Clause:
        """Say that a column has the label at this position, or that a set lacks it."""
        if column.variable.is_continuous:
            return self.condition(column.name, f"{column.name} {column.predicate(code)}")
        label = label_words(column)[code]
        if isinstance(column, SetColumn):
            return self.member(column.name, label, is_negated)
        quote = in_quotes if self.holds_answers(column.name) else quoted
        return self._is(column.name, quote(label))

    def label(self, column: Column, code: int) -> str:
        """Name a value in a title. A long name is left out if the label is clear without it."""
        if heading := self.value(column, code).heading:
            return heading
        label, name = label_words(column)[code], self._spoken(column.name)
        if column.variable.is_continuous:
            return f"{name} {label}"
        is_word = sum(map(str.isalpha, label)) > 3 and not column.is_scale
        is_long = len(name + label) > _SHORT and self._uses[column.labels[code]] == 1
        if isinstance(column, SetColumn) or (is_word and is_long):
            return in_quotes(label)
        return f"{name} {in_quotes(label)}"

    def fraction(self, rows: Mask, among: Mask) -> Fraction:
        both = rows & among
        share = self._weights @ both / (self._weights @ among or 1)
        count, base = float(self._rows @ both), float(self._rows @ among)
        return Fraction(float(share), count, base, self._is_weighted)
