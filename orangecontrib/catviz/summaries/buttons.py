"""Each column as a row of buttons."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..columns import Column, SetColumn, Source
from ..columns.bins import spanning
from ..columns.column import MISSING, RecodedColumn
from ..columns.identifiers import singles_out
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
        self.source, domain = source, source.data.domain
        self.columns: dict[str, Column] = {}
        self.left_out: dict[str, str] = {}
        variables = domain.variables + domain.metas
        wholes: list[Column] = []
        for at, variable in enumerate(variables):
            stage(progress)(at / len(variables))
            name = str(variable.name)
            if len(wholes) >= MOST_COLUMNS:
                self.left_out[name] = f"beyond the first {MOST_COLUMNS}"
            elif sets := source.sets(name):
                wholes.append(commonest(sets, MOST_BUTTONS, self.left_out))
            elif variable not in domain.class_vars and (fault := singles_out(source, name)):
                self.left_out[name] = fault
            elif variable.is_continuous:
                wholes.append(spanning(variable, source.distinct(variable), RANGES))
            else:
                wholes.append(source.plain(name))
        for whole, sizes in zip(wholes, source.count(wholes), strict=True):
            if isinstance(whole, SetColumn):
                self.columns[whole.name] = whole
            else:
                self._add(whole, sizes[0])

    def _add(self, whole: Column, sizes: np.ndarray) -> None:
        name, variable = whole.name, whole.variable
        if (count := int(np.count_nonzero(sizes))) > _MANY and sizes.max() < _RARE:
            self.left_out[name] = f"{count:,} values, all rare"
            return
        column = leading(whole, sizes, MOST_BUTTONS, not variable.is_continuous and count > _FEW)
        if count > MOST_BUTTONS:
            self.left_out[name] = f"its {count - MOST_BUTTONS:,} rarest values"
        if sizes.sum() < self.source.sizes()[0] * (1 - 1e-12):
            labels = (*column.labels, _unique(MISSING, column.labels))
            column = RecodedColumn(variable, labels, whole, column.recoding)
        self.columns[name] = column

    def read(self, constraints: Mapping[str, Iterable[str]]) -> Pressed:
        pressed = {}
        for name, labels in constraints.items():
            self.source.variable(name)
            if name not in self.columns:
                raise ValueError(f"Column '{name}' has no buttons: {self.left_out[name]}.")
            column, own = self.columns[name], [labels] if isinstance(labels, str) else labels
            if codes := frozenset(_code(column, label) for label in own):
                pressed[column] = codes
        return pressed

    def has(self, button: Button) -> bool:
        return button[0] in self.columns and button[1] in self.columns[button[0]].labels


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


def _code(column: Column, label: str) -> int:
    """A range may be typed with a plain hyphen."""
    for spellings in (column.labels, [own.replace(" – ", "-") for own in column.labels]):
        if label in spellings:
            return spellings.index(label)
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
