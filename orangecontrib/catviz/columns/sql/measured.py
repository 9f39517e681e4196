"""`Measures`, by the database. Most aggregates for all buttons take one scan."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from math import prod

import numpy as np
import scipy.sparse as sp
from Orange.data import Variable

from ...progress import Progress
from ..aggregates import ADDITIVE, AGGREGATES, from_sums
from ..arrays import Floats, Ints
from ..column import Column, SetColumn
from ..measures import LARGEST, Constraints, Measures, Totals
from .expressions import TRUE, all_of, as_flag, negation
from .relation import Key, Relation
from .rows import SqlRows
from .scope import Scope

_FUNCTIONS = {"mean": "avg", "min": "min", "max": "max", "sum": "sum", "count": "count"}
_PASSES = -1  # in place of the one constraint that a row fails


class SqlMeasures(Measures):
    """`sampled` gives the same measures of a random few of some rows, in memory."""

    def __init__(
        self,
        scope: Scope,
        by: Sequence[Column],
        y: Variable | None,
        sampled: Callable[[Scope], Measures],
    ) -> None:
        self._scope, self._has_y, self._sampled = scope, y is not None, sampled
        self._coding, self._dialect = scope.census.coding, scope.relation.dialect
        real = self._dialect.real
        self.size = prod(len(column.labels) for column in by)
        self._value = real(0) if y is None else scope.relation.cell(y)
        placed = (self._having(column, range(len(column.labels))) for column in by)
        self._kept = all_of(
            *placed, TRUE if y is None else f"abs({self._value}) <= {real(LARGEST)}"
        )
        group = "0"
        for column in by:
            group = f"({group} * {len(column.labels)} + {self._code(column).sql})"
        self._group = Key(group, True)
        self._overview = lru_cache(64)(self._fetch_overview)
        self._sizes: dict[str, Floats] = {}
        self._toggled: dict[tuple[str, str, Column], Totals] = {}
        self._sample = lru_cache(1)(self._fetch_sample)

    def _code(self, column: Column) -> Key:
        coding = self._coding(column)
        return coding.mapping(coding.codes)

    def _having(self, column: Column, labels: Collection[int]) -> str:
        return self._coding(column).condition(sorted(labels)) if labels else TRUE

    def _passing(self, constraints: Constraints) -> str:
        return all_of(*sorted(self._having(column, own) for column, own in constraints.items()))

    def _relation(self, condition: str) -> Relation:
        return self._scope.relation.where(all_of(self._kept, condition))

    def __len__(self) -> int:
        return int(self.overview({})[1].sum())

    def chosen(self, constraints: Constraints) -> SqlRows:
        tallies = self._scope.census.tallies
        rows = SqlRows(tallies, all_of(self._kept, self._passing(constraints)))
        tallies.note_size(rows.condition, self.overview(constraints)[1].sum())
        return rows

    def used(self, columns: Sequence[Column]) -> list[Ints]:
        counts = self._scope.where(self.chosen({}).condition).counts(columns)
        return [np.flatnonzero(own[:-1]) for own in counts]

    def overview(self, constraints: Constraints) -> tuple[dict[str, Floats], Floats, Floats]:
        return self._overview(self._passing(constraints))

    def _fetch_overview(self, condition: str) -> tuple[dict[str, Floats], Floats, Floats]:
        kinds = AGGREGATES[:-1] if self._has_y else ()
        measures = ["count(*)", "stddev_samp(v0)", *map(self._aggregate, kinds)]
        (groups,) = self._relation(condition).grouped([self._group], (), measures, [self._value])
        table = np.full((len(measures), self.size), np.nan)
        table[:, groups.keys.astype(np.intp)] = groups.measures
        found = dict(zip(kinds, table[2:], strict=True)) | {"count": table[0]}
        return found, np.nan_to_num(table[0]), table[1]

    def sizes(self, constraints: Sequence[Constraints]) -> list[Floats]:
        conditions = [self._passing(own) for own in constraints]
        if missing := [own for own in dict.fromkeys(conditions) if own not in self._sizes]:
            counts = [f"count(*) FILTER (WHERE v{at})" for at in range(len(missing))]
            (groups,) = self._relation(TRUE).grouped([self._group], (), counts, missing)
            for condition, own in zip(missing, groups.measures, strict=True):
                self._sizes[condition] = np.bincount(
                    groups.keys.astype(np.intp), own, self.size
                ).astype(float)
        return [self._sizes[own] for own in conditions]

    def searched(self, constraints: Constraints) -> tuple[Measures, bool]:
        return self._sample(self.chosen(constraints).condition)

    def _fetch_sample(self, condition: str) -> tuple[Measures, bool]:
        scope = self._scope.where(condition)
        sample = self._sampled(scope)
        return sample, len(sample) < scope.size

    def _aggregate(self, kind: str) -> str:
        return self._dialect.median("v0") if kind == "median" else f"{_FUNCTIONS[kind]}(v0)"

    def toggled(
        self, kind: str, constraints: Constraints, columns: Sequence[Column], progress: Progress
    ) -> dict[Column, Totals]:
        state = self._passing(constraints)
        if len(self._toggled) > 50 * len(columns):
            self._toggled = {}
        missing = [own for own in columns if (kind, state, own) not in self._toggled]
        together = [
            column
            for column in missing
            if not isinstance(column, SetColumn)
            and not (kind == "median" and constraints.get(column))
        ]
        found = dict(zip(together, self._in_one_scan(kind, constraints, together), strict=True))
        for at, column in enumerate(missing):
            progress(at / len(missing))
            own = found[column] if column in found else self._by_join(kind, constraints, column)
            self._toggled[kind, state, column] = own
        return {column: self._toggled[kind, state, column] for column in columns}

    def _in_one_scan(
        self, kind: str, constraints: Constraints, columns: Sequence[Column]
    ) -> list[Totals]:
        """Rows that fail one constraint count too, but only for that column's buttons."""
        held = [column for column in columns if constraints.get(column)]
        fails = [negation(self._having(column, constraints[column])) for column in held]
        cases = "".join(f"WHEN {own} THEN {at} " for at, own in enumerate(fails))
        failed = Key(f"CASE {cases}ELSE {_PASSES} END" if held else str(_PASSES), True)
        condition = self._passing({c: own for c, own in constraints.items() if c not in held})
        if len(held) > 1:
            condition = all_of(condition, " + ".join(map(as_flag, fails)) + " <= 1")
        measures = "count(*)", self._aggregate("sum" if kind in ADDITIVE else kind)
        keys = [self._code(column) for column in columns]
        grouped = self._relation(condition).grouped(
            keys, [self._group, failed], measures, [self._value]
        )
        totals = []
        for column, groups in zip(columns, grouped, strict=True):
            kept = np.isin(
                groups.by[1], (_PASSES, held.index(column) if column in held else _PASSES)
            )
            parts = (own[kept] for own in (groups.keys, groups.by[0], *groups.measures))
            totals.append(self._combined(kind, _toggles(column, constraints), *parts))
        return totals

    def _combined(self, kind: str, toggles: sp.csr_array, *parts: Floats) -> Totals:
        """From the count and the measure of each code in each group."""
        codes, groups, counts, measures = parts
        pairs = toggles[codes.astype(np.intp)].tocoo()
        places, shape = (
            (pairs.col, groups[pairs.row].astype(np.intp)),
            (toggles.shape[1], self.size),
        )
        sizes, found = np.zeros(shape), np.full(shape, 0 if kind in ADDITIVE else np.nan, float)
        np.add.at(sizes, places, counts[pairs.row])
        {"min": np.fmin, "max": np.fmax, "median": np.fmax}.get(kind, np.add).at(
            found, places, measures[pairs.row]
        )
        return (from_sums(kind, found, sizes) if kind in ADDITIVE else found), sizes

    def _by_join(self, kind: str, constraints: Constraints, column: Column) -> Totals:
        """Each row is joined with every button whose toggling would keep it."""
        coding = self._coding(column)
        pairs = _toggles(column, constraints).tocoo()
        toggles = self._dialect.pairs(pairs.row.tolist(), pairs.col.tolist())
        others = self._relation(
            self._passing({c: own for c, own in constraints.items() if c is not column})
        )
        cells = others.select(
            [
                f"{self._group.sql} AS g",
                f"{coding.mapping(coding.codes).sql} AS k",
                f"{self._value} AS v0",
            ]
        )
        query = (
            f"SELECT button, g, count(*), {self._aggregate(kind)} FROM ({cells}) AS cells "
            f"JOIN {toggles} AS toggles (k, button) USING (k) GROUP BY 1, 2"
        )
        buttons, groups, counts, measures = others.ask(query, "nnnn")
        found, sizes = (
            np.full((len(column.labels), self.size), np.nan),
            np.zeros((len(column.labels), self.size)),
        )
        places = buttons.astype(np.intp), groups.astype(np.intp)
        found[places], sizes[places] = measures, counts
        return found, sizes


def _toggles(column: Column, constraints: Constraints) -> sp.csr_array:
    """Codes by buttons: 1 where rows with that code pass once the button is toggled."""
    membership, pressed = column.membership, sorted(constraints.get(column, ()))
    if not pressed:
        return membership
    held = np.isin(np.arange(membership.shape[1]), pressed)
    matches = sp.csr_array((membership @ held)[:, None])
    every = sp.csr_array(np.ones((1, len(held))))
    passing = matches @ every + membership @ sp.diags_array(np.where(held, -1.0, 1.0))
    if len(pressed) == 1:  # letting go of the only one lets every row through
        passing += sp.csr_array(np.ones((membership.shape[0], 1))) @ sp.csr_array(1.0 * held[None])
    return (passing > 0).astype(float)
