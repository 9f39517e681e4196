"""How a table is to be read. Saved learners refer to this module and its classes by name."""

from __future__ import annotations

from ast import literal_eval
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from Orange.data import Variable

AUTOMATIC = ""
NUMBER, DATE, CATEGORIES, SET = "number", "date", "categories", "set"
IDENTIFIER, TEXT, IGNORED, WEIGHT = "identifier", "text", "ignored", "weight"
POSSIBLE_WEIGHT = "possible weight"
ALONE = ""  # in place of a question, for a column that belongs to none

_KEY = "_catviz"  # Orange's Data Table hides a label that begins with an underscore
_TYPE = "for"


@dataclass(frozen=True)
class Hint:
    """What is settled about one column. Whatever is None is found out from the data."""

    kind: str | None = None
    missing: tuple[float | str, ...] | None = None  # the values that stand for no value
    order: tuple[str, ...] | None = None  # these labels come first, and the rest as they stand
    separator: str | None = None  # of a set
    blank_is_none: bool | None = None  # whether a blank is the empty set, and not a lack of answer
    decimal: str | None = None  # the decimal mark of numbers that are held as text
    day_first: bool | None = None  # of dates that are held as text
    date_parts: tuple[str, ...] | None = None  # those that take part as columns of their own
    question: str | None = None  # the question of which the column is one option

    @classmethod
    def from_plain(cls, plain: Mapping[str, Any]) -> Hint:
        known = {own.name for own in fields(cls)}
        values: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value
            for name, value in plain.items()
            if name in known
        }
        return cls(**values)

    def to_plain(self) -> dict[str, Any]:
        """Give the settled fields as the literals that a workflow or a .tab file can store."""
        return {
            name: list(value) if isinstance(value, tuple) else value
            for name, value in vars(self).items()
            if value is not None
        }

    def over(self, earlier: Hint) -> Hint:
        """Fill the open fields from an earlier hint, unless that was for another kind."""
        if self.kind == AUTOMATIC:
            return replace(self, kind=None)
        if self.kind is not None and earlier.kind not in (None, self.kind):
            return self
        return Hint.from_plain(earlier.to_plain() | self.to_plain())


def hint_of(variable: Variable) -> Hint:
    """Give the hint that travels with a variable. It lapses if the variable's type is changed."""
    plain = variable.attributes.get(_KEY)
    if isinstance(plain, str):  # Edit Domain turns labels into text
        try:
            plain = literal_eval(plain)
        except (ValueError, SyntaxError) as error:
            raise ValueError(
                f"The label {_KEY} of '{variable.name}' is damaged. Remove it in Edit Domain."
            ) from error
    if not isinstance(plain, dict) or plain.get(_TYPE) != variable.TYPE_HEADERS[0]:
        return Hint()
    return Hint.from_plain(plain)


def with_hint(variable: Variable, hint: Hint) -> Variable:
    """Make an equal variable that carries `hint` to the widgets downstream."""
    marked = variable.make_proxy()
    marked.attributes.pop(_KEY, None)
    if plain := hint.to_plain():
        marked.attributes[_KEY] = {**plain, _TYPE: variable.TYPE_HEADERS[0]}
    return marked


@dataclass(frozen=True)
class Reading:
    """How a table is to be read, where that is not left to the data.

    Parameters
    ----------
    hints
        What is settled about some columns, by name. It overrules what the variables carry.
    text_metas
        Let text metas that repeat like categories take part, as features do.
    round_ranges
        Give every range round ends, and a range of its own to a value that many rows have.
    blank_is_none
        Read a blank among multiple answers as the empty set, and not as "did not answer".
    survey_weights
        Whether the rows' weights are survey weights, and not counts. None leaves it to the data.
    twins_once
        Let columns that are the same thing count once in distances, latent classes and names.
    as_stored
        The names of columns to read as release 0.1 did, so that its labels pick the same rows.
    """

    hints: Mapping[str, Hint] = field(default_factory=dict)
    text_metas: bool = False
    round_ranges: bool = False
    blank_is_none: bool = False
    survey_weights: bool | None = None
    twins_once: bool = True
    as_stored: frozenset[str] = frozenset()

    def __hash__(self) -> int:
        return hash((frozenset(self.hints.items()), self.text_metas, self.as_stored))

    def hint(self, variable: Variable) -> Hint:
        return self.hints.get(variable.name, Hint()).over(hint_of(variable))

    def has_hint(self, variable: Variable) -> bool:
        return variable.name in self.hints or _KEY in variable.attributes

    def with_hints(self, hints: Mapping[str, Hint]) -> Reading:
        return replace(self, hints={**self.hints, **hints})

    def storing(self, names: Iterable[str]) -> Reading:
        """Add columns that are to be read as they are stored."""
        return replace(self, as_stored=self.as_stored.union(names))

    def with_separators(self, separators: Mapping[str, str | None] | None) -> Reading:
        """Add hints from a column's name to its separator, or to None for "not a set"."""
        hints = {
            name: Hint(separator="") if mark is None else Hint(SET, separator=mark)
            for name, mark in (separators or {}).items()
        }
        return replace(self, hints={**hints, **self.hints})


#: What a new widget turns on. Scripts leave it off, so that they return what they always have.
FULL = Reading(text_metas=True, round_ranges=True)
