"""Some rows of a database table, and the queries that they answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass, replace
from math import sqrt
from typing import TypeVar

import numpy as np
import pandas as pd
from Orange.data import Domain, Table, Variable
from Orange.data.sql.table import SqlTable

from ..arrays import Floats, Mask
from ..reading.cells import fold
from .dialect import Dialect, Stored
from .expressions import TRUE, all_of, as_flag, own_filter

Item = TypeVar("Item")
Result = TypeVar("Result")
_LARGE = 500_000  # rows
_SCANNED = 40  # times the rows of a glimpse; a smaller table is quick enough to scan


@dataclass(frozen=True)
class Key:
    """An expression to group by."""

    sql: str
    is_number: bool


@dataclass(frozen=True)
class Groups:
    """An entry for each group; texts are None, and numbers NaN, for NULL."""

    by: list[np.ndarray]
    keys: np.ndarray
    measures: list[Floats]


@dataclass(frozen=True, eq=False)
class Relation:
    table: SqlTable
    dialect: Dialect
    cell: Callable[[Variable], str]  # spells a variable
    condition: str = TRUE
    origin: str | None = None  # what is read in place of the whole table

    def where(self, condition: str) -> Relation:
        return replace(self, condition=all_of(self.condition, condition))

    def select(self, fields: Sequence[str]) -> str:
        condition = all_of(own_filter(self.table), self.condition)
        origin = self.origin or self.table.table_name
        return f"SELECT {', '.join(fields)} FROM {origin} WHERE {condition}"

    def ask(self, query: str, kinds: str) -> list[np.ndarray]:
        return self.dialect.fetch(self.table.backend, query, kinds)

    def totals(self, aggregates: Sequence[str]) -> Floats:
        return np.concatenate(self.ask(self.select(aggregates), "n" * len(aggregates)))

    def grouped(
        self,
        keys: Sequence[Key],
        by: Sequence[Key] = (),
        measures: Sequence[str] = ("count(*)",),
        values: Sequence[str] = (),
    ) -> Iterator[Groups]:
        """For each key, its groups within those of `by`, all in one scan.

        The `measures` are aggregates, which know the `values` as v0, v1 and so on.
        """
        kinds = "ntn" + "".join("n" if own.is_number else "t" for own in by) + "n" * len(measures)
        named = [f"{value} AS v{at}" for at, value in enumerate(values)]
        batches = self.batches(keys)
        found = self.each(
            lambda own: self.ask(self._grouping(own, by, measures, named), kinds), batches
        )
        for batch, (which, texts, numbers, *rest) in zip(batches, found, strict=True):
            for at, key in enumerate(batch):
                own = [
                    column[which == at] for column in (numbers if key.is_number else texts, *rest)
                ]
                yield Groups(own[1 : 1 + len(by)], own[0], own[1 + len(by) :])

    def batches(self, columns: Sequence[Item]) -> list[Sequence[Item]]:
        """Divide columns among queries, so that none has too many and all connections have work."""
        size = min(self.dialect.most_groupings, -(-len(columns) // self._connections)) or 1
        return [columns[start : start + size] for start in range(0, len(columns), size)]

    def each(self, work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """Do work that asks queries, for several items at a time if the engine gains by it."""
        if len(items) < 2 or self._connections < 2:
            return [*map(work, items)]
        with ThreadPoolExecutor(self._connections, "catviz-queries") as executor:
            futures = [executor.submit(copy_context().run, work, own) for own in items]
            return [future.result() for future in futures]

    @property
    def _connections(self) -> int:
        is_large = (vars(self.table).get("_cached__len__") or 0) > _LARGE
        return self.dialect.connections if is_large else 1

    def distinct(
        self, keys: Sequence[Key], numbers: Sequence[str | None], limits: Sequence[int]
    ) -> Iterator[list[np.ndarray]]:
        """For each key: its values, their rows, and the least and greatest of its number, if any.

        One with more values than its limit gets one more than that.
        """
        given = [(at, own) for at, own in enumerate(numbers) if own is not None]
        extra = [f"{own} AS x{at}" for at, own in given]
        ends = ({at: f"{end}(x{at})" for at, _ in given} for end in ("min", "max"))
        measures: list[str | Mapping[int, str]] = ["count(*)", *ends]
        query = (
            "SELECT which, label, number, size, low, high FROM ("
            "SELECT *, row_number() OVER (PARTITION BY which) AS place "
            f"FROM ({self._grouping(keys, (), measures, extra)}) "
            "AS groups (which, label, number, size, low, high)"
            f") AS numbered WHERE place <= 1 + {self.dialect.element([*map(str, limits)], 'which')}"
        )
        which, texts, found, *rest = self.ask(query, "ntnnnn")
        for at, key in enumerate(keys):
            yield [column[which == at] for column in (found if key.is_number else texts, *rest)]

    def _grouping(
        self,
        keys: Sequence[Key],
        by: Sequence[Key],
        measures: Sequence[str | Mapping[int, str]],
        extra: Sequence[str],
    ) -> str:
        """Spell the groups: which key, its text or its number, the `by`, and the measures.

        A measure may be another one for each key, by the key's position.
        """
        text, number = self.dialect.as_text, self.dialect.as_number

        def of_key(spelt: Mapping[int, str], otherwise: str) -> str:
            if len(keys) == 1 or not spelt:
                return next(iter(spelt.values()), otherwise)
            cases = (f"WHEN GROUPING(k{at}) = 0 THEN {own}" for at, own in spelt.items())
            return f"CASE {' '.join(cases)} END"

        places = range(len(keys))
        fields = [
            of_key({at: str(at) for at in places}, ""),
            of_key({at: text(f"k{at}") for at in places if not keys[at].is_number}, text("NULL")),
            of_key({at: number(f"k{at}") for at in places if keys[at].is_number}, number("NULL")),
            *((number if own.is_number else text)(f"b{at}") for at, own in enumerate(by)),
            *(own if isinstance(own, str) else of_key(own, "0") for own in measures),
        ]
        named = [f"{own.sql} AS b{at}" for at, own in enumerate(by)]
        cells = self.select([*named, *(f"{keys[at].sql} AS k{at}" for at in places), *extra])
        cells = self.dialect.cells(cells) if len(keys) + len(by) > 1 else f"({cells})"
        shared = "".join(f"b{at}, " for at in range(len(by)))
        sets = ", ".join(f"({shared}k{at})" for at in places)
        return f"SELECT {', '.join(fields)} FROM {cells} AS cells GROUP BY GROUPING SETS ({sets})"

    # Single rows

    def typed(self, variable: Variable) -> str:
        """Spell a variable as a number or as a text."""
        cell = self.cell(variable)
        is_stored = isinstance(getattr(variable, "to_sql", None), Stored)
        return cell if variable.is_continuous or is_stored else self.dialect.as_text(cell)

    def first(self, count: int) -> Table:
        return self._download(count, False, TRUE)[0]

    def sample(self, count: int, total: int, flag: str = TRUE) -> tuple[Table, Mask]:
        """Of `total` rows, `count` at random, and which of them meet `flag`."""
        if total <= count:
            return self._download(count, False, flag)
        margin = 6 * sqrt(count)
        thinned = self.where(self.dialect.by_chance((count + margin) / total))
        return _at_most(count, *thinned._download(int(count + 3 * margin), True, flag))

    def runs(self, count: int, total: int) -> Relation | None:
        """Give about `count` of `total` rows, in runs, if that spares the engine a long scan."""
        if total <= _SCANNED * count or not self.condition == own_filter(self.table) == TRUE:
            return None
        blocks = self.dialect.blocks(self.table.backend, self.table.table_name, count / total)
        return None if blocks is None else replace(self, origin=blocks[0], condition=blocks[1])

    def glimpse(self, count: int, total: int, flag: str = TRUE) -> tuple[Table, Mask]:
        """Give a sample without a scan if possible: many runs of rows from all over the table."""
        if (some := self.runs(count, total)) is not None:
            found = some._download(10 * count, True, flag)
            if len(found[0]) > count / 4:
                return _at_most(count, *found)
        return self.sample(count, total, flag)

    def _download(self, most: int, is_random: bool, flag: str) -> tuple[Table, Mask]:
        domain: Domain = self.table.domain
        variables = domain.variables + domain.metas
        query = self.select([*map(self.typed, variables), as_flag(flag)]) + f" LIMIT {most}"
        query = self.dialect.seeded(query) if is_random else query
        *found, flags = self.ask(
            query, "".join("n" if v.is_continuous else "t" for v in variables) + "n"
        )
        columns = dict(zip(variables, found, strict=True))
        arrays = [
            np.array([as_values(v, columns[v]) for v in role], kind)
            .reshape(len(role), len(flags))
            .T.copy()
            for role, kind in (
                (domain.attributes, float),
                (domain.class_vars, float),
                (domain.metas, object),
            )
        ]
        data = Table.from_numpy(domain, np.zeros_like(arrays[0]), *arrays[1:])
        with data.unlocked(data.X):  # from_numpy would make infinities missing
            data.X[:] = arrays[0]
        data.name = self.table.name
        return data, flags == 1


def _at_most(count: int, data: Table, flags: Mask) -> tuple[Table, Mask]:
    kept = np.sort(np.random.default_rng(0).permutation(len(data))[:count])
    return data[kept], flags[kept]


def as_values(variable: Variable, found: np.ndarray) -> np.ndarray:
    """What the database sent, as a table in memory would hold it."""
    if variable.is_continuous:
        return found
    if variable.is_string:
        return np.where(pd.isna(found), "", found)
    codes, texts = pd.factorize(found)
    places = {label: at for at, label in enumerate(variable.values)}
    # Orange trims the values that it finds, and of those that a collation equates it lists one.
    alike = {fold(label): at for label, at in places.items()}
    known = [places.get(text, alike.get(fold(text), np.nan)) for text in texts]
    return np.array([*known, np.nan], dtype=float)[codes]
