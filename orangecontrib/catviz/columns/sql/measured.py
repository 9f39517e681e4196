"""`Measures`, by the database. Most aggregates for all buttons take one scan."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from math import prod
from typing import TypeVar

import numpy as np
import scipy.sparse as sp
from Orange.data import Variable

from ...progress import Progress
from ..aggregates import ADDITIVE, from_sums
from ..arrays import Floats, Ints
from ..column import Column, SetColumn
from ..measures import LARGEST, Constraints, Measures, Totals
from .expressions import TRUE, all_of
from .moments import AGGREGATES, SUMS, Moments, Overview
from .relation import Groups, Key, Relation
from .rows import SqlRows
from .scope import Scope

Found = TypeVar("Found")
_FUNCTIONS = {"mean": "avg", "min": "min", "max": "max", "sum": "sum", "count": "count"}
_MOST_KEPT = 2_000  # groupings
_MOST_SLOTS = 5_000  # of a set whose cells are grouped by, and parted into members here


class SqlMeasures(Measures):
    """`sampled` gives the same measures of a random few of some rows, in memory.

    A large table has `estimated` measures too. They give the medians and extremes that only shade
    a button. An exact median takes memory for every row, and extremes slow every scan.
    """

    def __init__(
        self,
        scope: Scope,
        by: Sequence[Column],
        y: Variable | None,
        columns: Sequence[Column],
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
        self._columns = columns
        self._overviews: dict[tuple[str, bool], Overview] = {}
        self._moments: dict[bool, dict[tuple[str, Column], Moments]] = {False: {}, True: {}}
        self._sizes: dict[str, Floats] = {}
        self._estimated = estimated and cache(estimated)
        self._medians = lru_cache(64)(self._fetch_medians)
        self._cell_medians: dict[tuple[str, Column], Groups] = {}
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
        return int(self._overview({})[1].sum())

    def chosen(self, constraints: Constraints) -> SqlRows:
        tallies = self._scope.census.tallies
        rows = SqlRows(tallies, all_of(self._kept, self._passing(constraints)))
        tallies.note_size(rows.condition, self._overview(constraints)[1].sum())
        return rows

    def used(self, columns: Sequence[Column]) -> list[Ints]:
        known = self._moments[self._has_extremes("mean")]
        if all((TRUE, own) in known for own in columns):
            cells = (self._coding(own).cells[known[TRUE, own].slots] for own in columns)
            return [np.flatnonzero(own.sum(axis=0)[:-1]) for own in cells]
        counts = self._scope.where(self.chosen({}).condition).counts(columns)
        return [np.flatnonzero(own[:-1]) for own in counts]

    def overview(
        self, constraints: Constraints, drawn: str = "median"
    ) -> tuple[dict[str, Floats], Floats, Floats]:
        found, sizes, deviations = self._overview(constraints, drawn)
        if not self._has_y:
            return {"count": found["count"]}, sizes, deviations
        if self._estimated:
            rough = ("median",) if self._has_extremes(drawn) else ("median", "min", "max")
            estimates = self._estimated().overview(constraints)[0]
            found = found | {kind: estimates[kind] for kind in rough}
        if not self._estimated or drawn == "median":
            found = found | {"median": self._medians(self._passing(constraints))}
        return found, sizes, deviations

    def _has_extremes(self, drawn: str) -> bool:
        return not self._estimated or drawn in ("min", "max")

    def _overview(self, constraints: Constraints, drawn: str = "mean") -> Overview:
        key = self._passing(constraints), self._has_extremes(drawn)
        found = self._overviews.get(key) or self._overviews.get((key[0], True))
        if found is None:
            found = self._overviews[key] = self._pooled(constraints, key[1])
            _trim(self._overviews)
        return found

    def _pooled(self, constraints: Constraints, has_extremes: bool) -> Overview:
        """The scan that tried a button has the totals of the rows that pressing it leaves."""
        for column, labels in constraints.items():
            others = {own: pressed for own, pressed in constraints.items() if own is not column}
            if labels and (
                known := self._moments[has_extremes].get((self._passing(others), column))
            ):
                return known.overview(self.size, self._coding(column).slots_in(sorted(labels)))
        condition = self._passing(constraints)
        plain = [own for own in self._columns if self._adds_up("mean", own, {})]
        if not has_extremes and condition == TRUE and plain:  # all of them are asked for next
            return self._by_slot(TRUE, plain, False)[0].overview(self.size)
        relation = self._relation(condition)
        (own,) = relation.grouped([self._group], (), AGGREGATES, [self._value])
        groups = own.keys.astype(np.intp)
        return Moments(groups, groups, *own.measures).overview(self.size)

    def _fetch_medians(self, condition: str) -> Floats:
        measures, medians = [self._aggregate("median")], np.full(self.size, np.nan)
        (groups,) = self._relation(condition).grouped([self._group], (), measures, [self._value])
        medians[groups.keys.astype(np.intp)] = groups.measures[0]
        return medians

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
            for column, parts in zip(plain, self._parts(kind, condition, plain), strict=True):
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

    def _parts(self, kind: str, condition: str, columns: Sequence[Column]) -> list[tuple]:
        """Give for each column the codes, the groups, the counts and the measures of its parts."""
        if kind == "median":
            medians = self._by_cell(condition, columns)
            return [(own.keys, own.by[0], *own.measures) for own in medians]
        return [
            (self._coding(column).codes[own.slots], own.groups, own.counts, own.measure(kind))
            for column, own in zip(
                columns, self._by_slot(condition, columns, self._has_extremes(kind)), strict=True
            )
        ]

    def _by_slot(
        self, condition: str, columns: Sequence[Column], has_extremes: bool
    ) -> list[Moments]:
        def fetch(missing: Sequence[Column]) -> Iterator[Moments]:
            codings = [*map(self._coding, missing)]
            keys, measures = [own.key for own in codings], AGGREGATES if has_extremes else SUMS
            for coding, own in zip(codings, self._scan(condition, keys, measures), strict=True):
                places = own.by[0].astype(np.intp), coding.slots(own.keys)
                if has_extremes:
                    yield Moments(*places, *own.measures)
                else:
                    yield Moments.of_sums(*places, own.measures, self._centre)

        return _recalled(self._moments[has_extremes], condition, columns, fetch)

    @cached_property
    def _centre(self) -> float:
        if not (self._has_y and self._estimated):
            return 0
        means = self._estimated().total("mean", {})
        return float(np.median(means[~np.isnan(means)])) if not np.isnan(means).all() else 0

    def _by_cell(self, condition: str, columns: Sequence[Column]) -> list[Groups]:
        def fetch(missing: Sequence[Column]) -> Iterator[Groups]:
            measures = "count(*)", self._aggregate("median")
            return self._scan(condition, [*map(self._code, missing)], measures)

        return _recalled(self._cell_medians, condition, columns, fetch)

    def _scan(
        self, condition: str, keys: Sequence[Key], measures: Sequence[str]
    ) -> Iterator[Groups]:
        distance = f"({self._value} - {self._dialect.real(self._centre)})"
        values = self._value, f"{distance} * {distance}"
        return self._relation(condition).grouped(keys, [self._group], measures, values)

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


def _recalled(
    kept: dict[tuple[str, Column], Found],
    condition: str,
    columns: Sequence[Column],
    fetch: Callable[[Sequence[Column]], Iterator[Found]],
) -> list[Found]:
    """Give what is kept for each column, and fetch all that is missing at once."""
    found = {own: known for own in columns if (known := kept.get((condition, own))) is not None}
    missing = [own for own in columns if own not in found]
    for column, own in zip(missing, fetch(missing), strict=True):
        found[column] = kept[condition, column] = own
        _trim(kept)
    return [found[own] for own in columns]


def _trim(kept: dict) -> None:
    if len(kept) > _MOST_KEPT:
        del kept[next(iter(kept))]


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
