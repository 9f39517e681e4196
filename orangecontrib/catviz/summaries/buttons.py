"""Each column as a row of buttons."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from Orange.data import Variable

from ..columns import Column, SetColumn, Source
from ..columns.bins import binned, spanning
from ..columns.column import MISSING, RecodedColumn
from ..columns.screening import commonest
from ..progress import Progress, stage
from ..wording import listed

OTHER = "(other)"
RANGES = 6
MOST_BUTTONS, MOST_COLUMNS = 200, 100
_MANY, _RARE = 50, 20  # so many values, none with so many rows, make no useful buttons
_FEW = 12  # more categories than this stand by their size

Button = tuple[str, str]  # a column's name, and a label
Pressed = Mapping[Column, frozenset[int]]


class Buttons:
    """But for sets, every row belongs to exactly one button of each column."""

    def __init__(self, source: Source, progress: Progress | None = None) -> None:
        self.source, schema = source, source.schema
        self.columns: dict[str, Column] = {}
        self.sizes: dict[str, np.ndarray] = {}  # the weight of each button
        #: For each column of labels, the buttons that are its own values or members.
        self.values: dict[str, list[str]] = {}
        self.left_out: dict[str, str] = {}
        self._former: dict[frozenset[str], Buttons] = {}
        wholes: list[Column] = []
        for at, (name, field) in enumerate(schema.fields.items()):
            stage(progress)(at / len(schema.fields))
            if len(wholes) >= MOST_COLUMNS:
                self.left_out[name] = f"beyond the first {MOST_COLUMNS}"
            elif sets := source.sets(name):
                wholes.append(commonest(sets, MOST_BUTTONS, self.left_out))
            elif fault := schema.why_unfit(field):
                self.left_out[name] = fault
            elif field.variable.is_continuous:
                wholes.append(_ranges(source, field.variable))
            else:
                wholes.append(source.plain(name))
        for whole, sizes in zip(wholes, source.count(wholes), strict=True):
            if isinstance(whole, SetColumn):
                self.columns[whole.name], self.sizes[whole.name] = whole, sizes[0]
            else:
                self._add(whole, sizes[0])
            if whole.name in self.columns and not whole.variable.is_continuous:
                own = set(whole.labels)
                self.values[whole.name] = [n for n in self.columns[whole.name].labels if n in own]

    def _add(self, whole: Column, sizes: np.ndarray) -> None:
        name, variable = whole.name, whole.variable
        unit = self.source.sizes()[0] / self.source.count_rows() if sizes.any() else 1
        if (count := int(np.count_nonzero(sizes))) > _MANY and sizes.max() / unit < _RARE:
            self.left_out[name] = f"{count:,} values, all rare"
            return
        by_size = count > _FEW and not (variable.is_continuous or whole.is_scale)
        column = leading(whole, sizes, MOST_BUTTONS, by_size)
        if count > MOST_BUTTONS:
            self.left_out[name] = f"its {count - MOST_BUTTONS:,} rarest values"
        if sizes.sum() < self.source.sizes()[0] * (1 - 1e-12):
            labels = (*column.labels, _unique(MISSING, column.labels))
            column = RecodedColumn(variable, labels, whole, column.recoding)
        self.columns[name] = column
        self.sizes[name] = np.bincount(column.recoding[:-1], sizes, len(column.labels) + 1)[
            : len(column.labels)
        ]

    def read(self, constraints: Mapping[str, Iterable[str]]) -> Pressed:
        pressed = {}
        for name, labels in constraints.items():
            self.source.variable(name)
            if name not in self.columns:
                why = self.left_out.get(name, "it is a part of another column")
                raise ValueError(f"Column '{name}' has no buttons: {why}.")
            column, own = self.columns[name], [labels] if isinstance(labels, str) else labels
            if codes := frozenset(_code(column, label) for label in own):
                pressed[column] = codes
        return pressed

    def has(self, button: Button) -> bool:
        name, label = button
        return name in self.columns and _position(self.columns[name], label) is not None

    def having(self, buttons: Iterable[Button]) -> Buttons:
        """Read as release 0.1 did any column of which only that reading has all these buttons."""
        stored, wanted = self.source.data.domain, by_column(buttons)

        def lacking(own: Buttons) -> set[str]:
            return {n for n, labels in wanted.items() if not all(own.has((n, b)) for b in labels)}

        names = frozenset(n for n in lacking(self) if n in stored and n in self.source.schema)
        return self._storing(names - lacking(self._storing(names)))

    def _storing(self, names: frozenset[str]) -> Buttons:
        if names and names not in self._former:
            reading = self.source.schema.reading.storing(names)
            self._former[names] = Buttons(self.source.reread(reading))
        return self._former.get(names, self)


def _ranges(source: Source, variable: Variable) -> Column:
    """Cut at round numbers if the reading asks for that, and else as the paper does."""
    if source.schema.has_round_ranges(variable.name):
        return binned(variable, source.distribution(variable, exact=False), RANGES, apart=True)
    return spanning(variable, source.distribution(variable), RANGES)


def leading(whole: Column, sizes: np.ndarray, most: int, by_size: bool) -> RecodedColumn:
    """The `most` commonest labels that have rows, and one more for any others."""
    ranked = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    kept = ranked[:most] if by_size else np.sort(ranked[:most])
    labels = [whole.labels[code] for code in kept]
    labels += [_unique(OTHER, labels)] * (len(ranked) > most)
    recoding = np.full(len(whole.labels) + 1, len(labels))
    recoding[ranked] = len(labels) - 1
    recoding[kept] = np.arange(len(kept))
    return RecodedColumn(whole.variable, tuple(labels), whole, recoding)


def _unique(label: str, taken: Sequence[str]) -> str:
    return _unique(f"({label})", taken) if label in taken else label


def _position(column: Column, label: str) -> int | None:
    """A range may be typed with a plain hyphen."""
    for spellings in (column.labels, [own.replace(" – ", "-") for own in column.labels]):
        if label in spellings:
            return spellings.index(label)
    return None


def _code(column: Column, label: str) -> int:
    if (code := _position(column, label)) is not None:
        return code
    raise ValueError(
        f"Column '{column.name}' has no button {label!r}, only {listed(column.labels, 8)}."
    )


def by_column(buttons: Iterable[Button]) -> dict[str, list[str]]:
    constraints: dict[str, list[str]] = {}
    for name, label in buttons:
        constraints.setdefault(name, []).append(label)
    return constraints


def as_labels(pressed: Pressed) -> dict[str, list[str]]:
    return {c.name: [c.labels[code] for code in sorted(codes)] for c, codes in pressed.items()}


def in_words(column: Column, labels: Sequence[str]) -> str:
    verb = "has" if isinstance(column, SetColumn) else "is"
    return f"{column.name} {verb} {listed(labels, 4, ' or ')}"
