"""Some rows of a database table, and the queries that they answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import sqrt

import numpy as np
import pandas as pd
from Orange.data import Domain, Table, Variable
from Orange.data.sql.table import SqlTable

from ..arrays import Floats, Mask
from .dialect import Dialect
from .expressions import TRUE, all_of, as_flag, own_filter

_MOST_SETS = 100  # in one query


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

    def where(self, condition: str) -> Relation:
        return replace(self, condition=all_of(self.condition, condition))

    def select(self, fields: Sequence[str]) -> str:
        condition = all_of(own_filter(self.table), self.condition)
        return f"SELECT {', '.join(fields)} FROM {self.table.table_name} WHERE {condition}"

    def ask(self, query: str, kinds: str) -> list[np.ndarray]:
        return self.dialect.fetch(self.table, query, kinds)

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
        for start in range(0, len(keys), _MOST_SETS):
            batch = keys[start : start + _MOST_SETS]
            kinds = "".join("n" if own.is_number else "t" for own in by)
            named = [f"{value} AS v{at}" for at, value in enumerate(values)]
            query = self._grouping(batch, by, measures, named)
            which, texts, numbers, *rest = self.ask(query, f"ntn{kinds}{'n' * len(measures)}")
            for at, key in enumerate(batch):
                own = [
                    column[which == at] for column in (numbers if key.is_number else texts, *rest)
                ]
                yield Groups(own[1 : 1 + len(by)], own[0], own[1 + len(by) :])

    def distinct(
        self, keys: Sequence[Key], numbers: Sequence[str | None], limits: Sequence[int]
    ) -> Iterator[list[np.ndarray]]:
        """For each key: its values, their rows, and the least and greatest of its number, if any.

        One with more values than its limit gets one more than that.
        """
        given = [(at, own) for at, own in enumerate(numbers) if own is not None]
        extra = [f"{own} AS x{at}" for at, own in given]
        cases = (
            " ".join(f"WHEN GROUPING(k{at}) = 0 THEN {end}(x{at})" for at, _ in given)
            for end in ("min", "max")
        )
        measures = ["count(*)", *(f"CASE {own} END" if own else "0" for own in cases)]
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
        self, keys: Sequence[Key], by: Sequence[Key], measures: Sequence[str], extra: Sequence[str]
    ) -> str:
        # COALESCE keeps PostgreSQL from taking `by` for a key that is the same column.
        fields = [f"COALESCE({own.sql}, NULL) AS b{at}" for at, own in enumerate(by)]
        fields += [f"{own.sql} AS k{at}" for at, own in enumerate(keys)]
        which = " ".join(f"WHEN GROUPING(k{at}) = 0 THEN {at}" for at in range(len(keys)))
        text, number = self.dialect.as_text, self.dialect.as_number
        texts = "".join(text(f"k{at}") + ", " for at, own in enumerate(keys) if not own.is_number)
        numbers = "".join(number(f"k{at}") + ", " for at, own in enumerate(keys) if own.is_number)
        shared = "".join(f"b{at}, " for at in range(len(by)))
        shown = "".join(
            (number if own.is_number else text)(f"b{at}") + ", " for at, own in enumerate(by)
        )
        sets = ", ".join(f"({shared}k{at})" for at in range(len(keys)))
        return (
            f"SELECT CASE {which} END, COALESCE({texts}NULL), COALESCE({numbers}NULL), {shown}"
            f"{', '.join(measures)} FROM ({self.select([*fields, *extra])}) AS cells "
            f"GROUP BY GROUPING SETS ({sets})"
        )

    # Single rows

    def typed(self, variable: Variable) -> str:
        """Spell a variable as a number or as a text."""
        cell = self.cell(variable)
        return cell if variable.is_continuous else self.dialect.as_text(cell)

    def first(self, count: int) -> Table:
        return self._download(count, False, TRUE)[0]

    def sample(self, count: int, total: int, flag: str = TRUE) -> tuple[Table, Mask]:
        """Of `total` rows, `count` at random, and which of them meet `flag`.

        They are the same ones for as long as the server reads the table in the same order.
        """
        if total <= count:
            return self._download(count, False, flag)
        margin = 6 * sqrt(count)
        thinned = self.where(f"random() < {self.dialect.real((count + margin) / total)}")
        data, flags = thinned._download(int(count + 3 * margin), True, flag)
        kept = np.sort(np.random.default_rng(0).permutation(len(data))[:count])
        return data[kept], flags[kept]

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


def as_values(variable: Variable, found: np.ndarray) -> np.ndarray:
    """What the database sent, as a table in memory would hold it."""
    if variable.is_continuous:
        return found
    if variable.is_string:
        return np.where(pd.isna(found), "", found)
    codes, texts = pd.factorize(found)
    places = {label: at for at, label in enumerate(variable.values)}
    # Orange trims the values that it finds, but not the cells.
    known = [places.get(text, places.get(text.rstrip(), np.nan)) for text in texts]
    return np.array([*known, np.nan], dtype=float)[codes]
