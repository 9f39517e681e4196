"""Variables as SQL: the stored ones, and those that the reading or a widget computes from them."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from Orange.data import Variable
from Orange.preprocess.discretize import Discretizer
from Orange.preprocess.transformation import Identity

from ..reading.cells import LIST
from ..reading.converter import Converter, factorized
from ..reading.dateparts import HOUR, YEAR, DatePart
from ..reading.numbers import Numbers
from ..reading.questions import SEPARATOR, Answers, is_answer
from ..regroup import Regroup
from .dialect import Dialect
from .expressions import any_of
from .spreads import Spread


class Cells:
    """A converter runs in Python on the distinct cells, and the database looks its results up."""

    def __init__(self, dialect: Dialect, spread_of: Callable[[Variable], Spread]) -> None:
        self._dialect, self._spread_of = dialect, spread_of

    def __call__(self, variable: Variable) -> str:
        """Spell a number with NULL for NaN, or else something whose text is the cell's label."""
        is_ours = isinstance(variable.compute_value, Discretizer | Regroup)
        if hasattr(variable, "to_sql") and not is_ours:
            return self._dialect.stored(variable)
        return self._derived(variable)

    def _derived(self, variable: Variable) -> str:
        origin, dialect = variable.compute_value, self._dialect
        if isinstance(origin, Discretizer):
            return self._label(variable, dialect.bucket(self(origin.variable), origin.points))
        if isinstance(origin, Regroup):
            return self._regrouped(variable, origin)
        if isinstance(origin, Identity) and _labels(variable) == _labels(origin.variable):
            return self(origin.variable)
        if isinstance(origin, Numbers) and origin.variable.is_continuous:
            number = self(origin.variable)
            for code in origin.missing:
                number = f"NULLIF({number}, {dialect.real(code)})"
            return number
        if isinstance(origin, Converter):
            spread = self._spread_of(origin.variable)
            number = self._looked_up(spread, origin.convert(origin.variable, spread.values))
            return self._label(variable, number) if variable.is_discrete else number
        if isinstance(origin, DatePart):
            return self._date_part(variable, origin)
        if isinstance(origin, Answers):
            return self._answers(origin)
        raise ValueError(
            f"The database cannot compute the column '{variable.name}'. "
            "Remove it in Select Columns, or use the Sample output of Open Data."
        )

    def _label(self, variable: Variable, position: str) -> str:
        if not variable.values:
            return self._dialect.as_text("NULL")
        return self._dialect.element([*map(self._dialect.literal, variable.values)], position)

    def _looked_up(self, spread: Spread, numbers: np.ndarray) -> str:
        """Spell the one of `numbers` that belongs to the row's key in `spread`."""
        dialect, keys, key = self._dialect, spread.keys[:-1], spread.key.sql
        if spread.is_sketch:
            raise ValueError(f"'{spread.variable.name}' has too many values to be converted.")
        items = ["NULL" if np.isnan(own) else dialect.real(own) for own in numbers]
        if not len(keys):
            found = dialect.as_number("NULL")
        elif spread.key.is_number:
            found = dialect.element(items[:-1], dialect.bucket(key, keys[1:]))
        else:
            is_known = ~np.isnan(numbers[:-1])
            known = zip(keys[is_known], numbers[:-1][is_known].tolist(), strict=True)
            found = dialect.lookup(key, dict(known))
        if np.isnan(numbers[-1]):
            return found
        return f"CASE WHEN {key} IS NULL THEN {items[-1]} ELSE {found} END"

    def _regrouped(self, variable: Variable, origin: Regroup) -> str:
        literal, text = self._dialect.literal, self._dialect.as_text(self(origin.variable))
        pairs = [(label, variable.values[code]) for label, code in origin.groups.items()]
        is_complete = len(pairs) >= len(_labels(origin.variable))
        if is_complete and len(pairs) == len(variable.values) and all(a == b for a, b in pairs):
            return text
        cases = " ".join(f"WHEN {literal(old)} THEN {literal(new)}" for old, new in pairs)
        return f"CASE {text} {cases} END"

    def _date_part(self, variable: Variable, origin: DatePart) -> str:
        offset = origin.variable.timezone.utcoffset(None).total_seconds()
        part = self._dialect.date_part(origin.part, f"({self(origin.variable)} + {offset})")
        if origin.part == YEAR:
            return part
        return self._label(variable, part if origin.part == HOUR else f"{part} - 1")

    def _answers(self, origin: Answers) -> str:
        literal, listed, answered = self._dialect.literal, [], []
        for option, member in zip(origin.options, origin.members, strict=True):
            answered.append(self._having(option, is_answer))
            text = literal(f"{SEPARATOR} {member}")
            listed.append(
                f"CASE WHEN {self._having(option, origin.is_tick)} THEN {text} ELSE '' END"
            )
        members = f"COALESCE(NULLIF(substr({' || '.join(listed)}, 3), ''), {literal(LIST)})"
        return f"CASE WHEN {any_of(*answered)} THEN {members} END"

    def _having(self, variable: Variable, test: Callable[[str], bool]) -> str:
        spread = self._spread_of(variable)
        codes, texts = factorized(variable, spread.values[:-1])
        keys = spread.keys[:-1][np.array([*map(test, texts), False])[codes]]
        spell = self._dialect.real if spread.key.is_number else self._dialect.literal
        return any_of(*(f"{spread.key.sql} = {spell(key)}" for key in keys))


def _labels(variable: Variable) -> tuple[str, ...]:
    return tuple(getattr(variable, "values", ()))
