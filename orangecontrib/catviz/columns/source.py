"""The interface through which every method reads and counts a table."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from copy import copy
from typing import Self

import numpy as np
import scipy.sparse as sp
from Orange.data import DiscreteVariable, Domain, Table, Variable

from ..progress import Progress
from .arrays import Floats, Ints
from .bins import binned
from .column import CategoricalColumn, Column, RecodedColumn, SetColumn, TextColumn
from .measures import Measures
from .members import read_sets
from .memo import Memo
from .ranges import RangeColumn, Span, ranged
from .reading.hints import SET, Reading, with_hint
from .reading.natural import sorted_texts
from .reading.profile import MISSING_MARKS, Tally
from .reading.schema import Schema
from .reading.weights import Weighting
from .rows import Index, Rows


class Source(ABC):
    """A table whose rows are counted by weight. `open_source` gives the one for a table.

    `data` is the table as it is stored, and `schema` says how its columns are read. An engine
    supplies the abstract methods. The others turn a name into a `Column` that those can count.
    """

    def __init__(self, data: Table, schema: Schema, memo: Memo) -> None:
        self.data, self.schema = data, schema
        self._memo = memo  # of what depends on which rows count

    # Rows

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def everything(self) -> Rows: ...

    @abstractmethod
    def select(self, column: Column, labels: Sequence[int]) -> Rows:
        """Give the rows that have any of the labels at these positions."""

    @abstractmethod
    def among(self, subset: Table) -> Rows:
        """Give the rows that are also in `subset`."""

    @abstractmethod
    def where(self, rows: Rows) -> Self:
        """Give the same table, in which only `rows` count."""

    @property
    @abstractmethod
    def whole(self) -> Self:
        """The same table, in which all rows count again."""

    @abstractmethod
    def only(self, rows: Rows) -> Self:
        """Give a table of `rows` alone, whose columns are read as this one's are."""

    @abstractmethod
    def lifted(self, rows: Rows, part: Rows) -> Rows:
        """Give a `part` of the table that `only(rows)` gives, as rows of this one."""

    # Weights

    @property
    def weighting(self) -> Weighting:
        if (weight := self.schema.weight) is not None:
            raise ValueError(
                f"'{weight.name}' cannot be the weight of a table in a database. "
                "Right-click to read it otherwise."
            )
        return Weighting()

    def powered(self, power: int) -> Self:
        """Give the table with survey weights to a power. With counts it is the same table.

        The power 0 counts rows. The power 2 gives the divisor of Kish's effective size,
        (sum of w)² / sum of w², which for counts is then their sum.
        """
        return self

    def count_rows(self, rows: Rows | None = None) -> float:
        """Give the number to be called rows: the weight for counts, and else the rows."""
        return self.powered(0).weigh(self.everything() if rows is None else rows)

    def effective_size(self, rows: Rows | None = None) -> float:
        """Give the number of equal rows that would be as certain as these (Kish, 1965)."""
        rows = self.everything() if rows is None else rows
        return self.weigh(rows) ** 2 / (self.powered(2).weigh(rows) or 1)

    # Counts

    @abstractmethod
    def weigh(self, rows: Rows) -> float: ...

    @abstractmethod
    def distribution(self, variable: Variable, exact: bool = True) -> Tally:
        """Give the numbers that occur and their weights. Unless `exact`, a sketch will do.

        A database gives a sketch of very many numbers in any case.
        """

    @abstractmethod
    def count(
        self,
        columns: Sequence[Column],
        by: Column | None = None,
        progress_callback: Progress | None = None,
    ) -> list[Floats]:
        """Give for each column the weight of rows with each label (across) in each group (down).

        The groups are the labels of `by`. Without it, all rows are one group.
        """

    @abstractmethod
    def pairs(self, down: Column, across: Sequence[Column]) -> list[sp.csr_array]:
        """Count as `count` does, but into sparse tables. Any of the columns may hold sets."""

    @abstractmethod
    def sums(self, variable: Variable, by: Column) -> tuple[Floats, Floats]:
        """Give for each group the weighted sum of a variable's finite values, and their weight."""

    @abstractmethod
    def index(self, column: Column) -> Index:
        """Make the column ready to be counted in one selection after another."""

    def prepare(  # noqa: B027
        self, columns: Sequence[Column], rows: Rows, parts: Sequence[Rows] = ()
    ) -> None:
        """Take note that these columns' indexes will count `rows`, and those in each of `parts`."""

    def cross(self, axes: Sequence[Column], columns: Sequence[Column], rows: Rows) -> None:  # noqa: B027
        """Count ahead, if that saves time later, for any choice among `rows` in the `axes`."""

    @abstractmethod
    def measures(
        self,
        by: Sequence[Column],
        y: Variable | None,
        columns: Sequence[Column],
        progress: Progress | None,
    ) -> Measures:
        """Sum up `y` in each combination of the labels `by`, under constraints on the `columns`."""

    # Tables

    @abstractmethod
    def transformed(self, domain: Domain) -> Table: ...

    @abstractmethod
    def marked(self, rows: Rows, domain: Domain, mark: DiscreteVariable) -> Table:
        """Give the table in `domain`, whose new variable `mark` has its second value in `rows`."""

    @abstractmethod
    def sample(self, subset: Table | None = None) -> tuple[Source, Table | None]:
        """Give rows in memory, all or a random few; and those of them that are in `subset`."""

    def glimpse(self) -> Source:
        """Give rows in memory from all over the table, which are quick to get but less random."""
        return self

    def estimate(self, subset: Table | None, is_read: bool) -> tuple[Source, Table | None] | None:
        """Give a stand-in for a table that takes long to count, and its rows in `subset`.

        Unless the table `is_read` already, the stand-in reads the columns by itself.
        """
        return None

    @abstractmethod
    def head(self, rows: Rows, most: int) -> tuple[Source, Ints | None]:
        """Give the first few of `rows` in memory, and their positions if rows have any."""

    # What all engines share

    def reread(self, reading: Reading) -> Self:
        """Give the same table, read in another way. Its `data` carries the hints downstream."""
        other = copy(self)
        other.data = _hinted(self.data, reading)
        other.schema = Schema(other.data.domain, self.schema.census, reading)
        if reading.survey_weights is not None:
            other.data = view_in(other.data, other.data.domain)
            other.weighting.stamp(other.data)
        return other

    def require_rows(self) -> None:
        if not self.weigh(self.everything()):
            raise ValueError("The table has no rows, or none with a weight. Choose other data.")

    def sizes(self, by: Column | None = None) -> Floats:
        """Give the weight of rows in each group, as in `count`."""
        if by is None:
            return np.array([self.weigh(self.everything())], dtype=float)
        return self.count([by])[0][0]

    def variable(self, name: str) -> Variable:
        return self.schema.field(name).variable

    def plain(self, name: str) -> Column:
        """Read a column with one label to a cell: numbers and dates in bins, and no sets."""
        variable = self.variable(name)
        if variable.is_continuous:
            tally = self.distribution(variable, exact=False)
            return binned(variable, tally, apart=self.schema.has_round_ranges(name))
        cells = self._cells(variable)
        if variable.is_discrete:
            return cells
        return TextColumn(variable, tuple(sorted_texts({*cells.labels} - MISSING_MARKS)))

    def ranges(
        self, name: str, count: int, spans: Sequence[Span] = (), even: bool = False
    ) -> RangeColumn:
        """Read numbers or dates in about `count` round ranges, none across an end of `spans`."""
        variable, apart = self.variable(name), self.schema.has_round_ranges(name)
        return ranged(variable, self.distribution(variable), count, spans, even, apart)

    def categories(self, name: str) -> Column:
        """Read a column to group by, with only the labels that have rows."""
        whole = self.labelled(name)
        kept = np.flatnonzero(self.sizes(whole))
        return whole if len(kept) == len(whole.labels) else RecodedColumn.narrowed(whole, kept)

    def labelled(self, name: str) -> Column:
        """Read a column whose values are labels. Numbers that are held as text can serve so."""
        field = self.schema.field(name)
        if not field.variable.is_continuous:
            return self.plain(name)
        if field.stored[0].is_continuous:
            raise ValueError(f"'{name}' holds numbers, not categories. Bin it with Discretize.")
        return self.reread(self.schema.reading.storing([name])).plain(name)

    def sets(self, name: str) -> SetColumn | None:
        """Read a column as sets, if it holds any."""
        field = self.schema.field(name)
        if field.kind != SET:
            return None
        is_none = self.schema.is_blank_none(field)

        def read() -> SetColumn:
            cells = self._cells(field.variable)
            return read_sets(cells, self.sizes(cells), str(field.hint.separator), is_none)

        return self._memo.get(("sets", field, is_none, self.schema.weight), read)

    def _cells(self, variable: Variable) -> Column:
        """Read a categorical or text column as it is written, with any marks for missing."""
        if variable.is_discrete:
            return CategoricalColumn(variable, tuple(map(str, variable.values)))  # not numpy's str
        tally = self.schema.census.tally(variable)
        if tally.is_sketch:
            most = self.schema.census.most_texts
            raise ValueError(
                f"'{variable.name}' has over {most:,} different texts. Choose another column."
            )
        return TextColumn(variable, tuple(tally.values))


def _hinted(data: Table, reading: Reading) -> Table:
    """Give a view of the table whose variables carry the hints."""
    domain = data.domain
    if not any(name in domain for name in reading.hints):
        return data
    roles = (
        [with_hint(own, reading.hint(own)) if own.name in reading.hints else own for own in role]
        for role in (domain.attributes, domain.class_vars, domain.metas)
    )
    return view_in(data, Domain(*roles))


def view_in(data: Table, domain: Domain) -> Table:
    """Give the same rows, with their ids, under an equal domain. No cell is copied."""
    view = object.__new__(type(data))
    vars(view).update(vars(data), domain=domain)
    return view
