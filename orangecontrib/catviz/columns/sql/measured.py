"""`Measures`, by the database. Most aggregates for all buttons take one scan."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import cache, lru_cache
from math import prod

import numpy as np
import scipy.sparse as sp
from Orange.data import Variable

from ...progress import Progress
from ..aggregates import ADDITIVE, from_sums
from ..arrays import Floats, Ints
from ..column import Column, SetColumn
from ..measures import LARGEST, Constraints, Measures, Totals
from .expressions import TRUE, all_of
from .relation import Groups, Key, Relation
from .rows import SqlRows
from .scope import Scope

_FUNCTIONS = {"mean": "avg", "min": "min", "max": "max", "sum": "sum", "count": "count"}
_MOST_KEPT = 2_000  # groupings
_MOST_SLOTS = 5_000  # of a set whose cells are grouped by, and parted into members here


class SqlMeasures(Measures):
    """`sampled` gives the same measures of a random few of some rows, in memory.

    A large table has `estimated` measures too. They give the medians that only shade a button, as
    an exact median takes memory for every row.
    """

    def __init__(
        self,
        scope: Scope,
        by: Sequence[Column],
        y: Variable | None,
        sampled: Callable[[Scope], Measures],
        estimated: Callable[[], Measures] | None,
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
        self._estimated = estimated and cache(estimated)
        self._medians = lru_cache(64)(self._fetch_medians)
        self._groups: dict[tuple[str, str, Column], Groups] = {}
        self._joined = lru_cache(200)(self._by_join)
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
        return int(self._overview(TRUE)[1].sum())

    def chosen(self, constraints: Constraints) -> SqlRows:
        tallies = self._scope.census.tallies
        rows = SqlRows(tallies, all_of(self._kept, self._passing(constraints)))
        tallies.note_size(rows.condition, self._overview(self._passing(constraints))[1].sum())
        return rows

    def used(self, columns: Sequence[Column]) -> list[Ints]:
        counts = self._scope.where(self.chosen({}).condition).counts(columns)
        return [np.flatnonzero(own[:-1]) for own in counts]

    def overview(
        self, constraints: Constraints, drawn: str = "median"
    ) -> tuple[dict[str, Floats], Floats, Floats]:
        found, sizes, deviations = self._overview(self._passing(constraints))
        if self._has_y and self._estimated and drawn != "median":
            found = {**found, "median": self._estimated().total("median", constraints)}
        elif self._has_y:
            found = {**found, "median": self._medians(self._passing(constraints))}
        return found, sizes, deviations

    def _fetch_overview(self, condition: str) -> tuple[dict[str, Floats], Floats, Floats]:
        kinds = [own for own in _FUNCTIONS if own != "count"] if self._has_y else []
        table = self._by_group(
            condition, ["count(*)", "stddev_samp(v0)", *map(self._aggregate, kinds)]
        )
        found = dict(zip(kinds, table[2:], strict=True)) | {"count": table[0]}
        return found, np.nan_to_num(table[0]), table[1]

    def _fetch_medians(self, condition: str) -> Floats:
        return self._by_group(condition, [self._aggregate("median")])[0]

    def _by_group(self, condition: str, measures: Sequence[str]) -> Floats:
        (groups,) = self._relation(condition).grouped([self._group], (), measures, [self._value])
        table = np.full((len(measures), self.size), np.nan)
        table[:, groups.keys.astype(np.intp)] = groups.measures
        return table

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
        if kind == "median" and self._estimated:
            return self._estimated().toggled(kind, constraints, columns, progress)
        # A column's buttons are tried on the rows that pass the constraints on the other columns.
        scans: dict[str, list[Column]] = {}
        for column in columns:
            others = {c: own for c, own in constraints.items() if c is not column}
            scans.setdefault(self._passing(others), []).append(column)
        found = {}
        for at, (condition, own) in enumerate(scans.items()):
            progress(at / len(scans))
            plain = [c for c in own if self._adds_up(kind, c, constraints)]
            for column, groups in zip(plain, self._grouped(kind, condition, plain), strict=True):
                coding, codes = self._coding(column), groups.keys
                codes = codes if kind == "median" else coding.codes[coding.slots(codes)]
                parts = codes, groups.by[0], *groups.measures
                found[column] = self._combined(kind, _toggles(column, constraints), *parts)
            for column in (c for c in own if c not in found):
                pressed = frozenset(constraints.get(column, ()))
                found[column] = self._joined(kind, condition, column, pressed)
        return {column: found[column] for column in columns}

    def _adds_up(self, kind: str, column: Column, constraints: Constraints) -> bool:
        """Tell whether the totals of the column's buttons follow from those of its cells."""
        is_set = isinstance(column, SetColumn)
        if kind == "median":
            return not is_set and not constraints.get(column)
        return not is_set or len(self._coding(column)) <= _MOST_SLOTS

    def _grouped(self, kind: str, condition: str, columns: Sequence[Column]) -> list[Groups]:
        """Give the count and the measure of each cell in each group, from one scan."""
        measure = self._aggregate("sum" if kind in ADDITIVE else kind)
        found = {own: self._groups.get((measure, condition, own)) for own in columns}
        missing = [own for own in columns if found[own] is None]
        keys = [self._code(own) if kind == "median" else self._coding(own).key for own in missing]
        measures = "count(*)", measure
        grouped = self._relation(condition).grouped(keys, [self._group], measures, [self._value])
        for column, groups in zip(missing, grouped, strict=True):
            if len(self._groups) > _MOST_KEPT:
                del self._groups[next(iter(self._groups))]
            found[column] = self._groups[measure, condition, column] = groups
        return [own for own in found.values() if own is not None]

    def _combined(self, kind: str, toggles: sp.csr_array, *parts: np.ndarray) -> Totals:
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

    def _by_join(
        self, kind: str, condition: str, column: Column, pressed: frozenset[int]
    ) -> Totals:
        """Each row is joined with every button whose toggling would keep it."""
        coding = self._coding(column)
        pairs = _toggles(column, {column: pressed}).tocoo()
        toggles = self._dialect.pairs(pairs.row.tolist(), pairs.col.tolist())
        others = self._relation(condition)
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
