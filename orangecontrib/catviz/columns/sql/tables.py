"""SqlTables for other widgets: with fewer rows, or with new columns."""

from __future__ import annotations

from Orange.data import Domain
from Orange.data.sql.filter import CustomFilterSql
from Orange.data.sql.table import SqlTable
from Orange.preprocess.discretize import Discretizer

from .backend import Backend, dialect_of
from .dialect import Stored
from .expressions import all_of, own_filter
from .relation import Relation


class CountedTable(SqlTable):
    """It answers Orange's status bar without a query, which would hold up the GUI thread.

    Orange's own methods count all its rows. They would else create a table for a sample.
    """

    @classmethod
    def of(cls, table: SqlTable, size: int | None) -> CountedTable:
        counted: CountedTable = cls.__new__(cls)
        notes = {"attributes": dict(getattr(table, "attributes", {}))}
        counted.__setstate__({**vars(SqlTable.copy(table)), **notes, "_cached__len__": size})
        return counted

    def copy(self) -> CountedTable:
        """Forget the size, as Orange makes a copy in order to filter it."""
        return self.of(self, None)

    def __bool__(self) -> bool:
        return len(self) > 0

    def sample_time(self, time_in_seconds: float, no_cache: bool = False) -> CountedTable:
        return self.of(self, self._cached__len__)

    def sample_percentage(self, percentage: float, no_cache: bool = False) -> SqlTable:
        chance = dialect_of(self).by_chance(percentage / 100)
        return self if percentage >= 100 else filtered(self, chance, None)

    def get_nan_frequency_attribute(self) -> None:
        """Unknown."""

    def get_nan_frequency_class(self) -> None:
        """Unknown."""


def new_table(backend: Backend, origin: str, domain: Domain, size: int | None) -> CountedTable:
    """Make the table that `origin` stands for in a FROM clause. Its variables have `to_sql`."""
    table: CountedTable = CountedTable.__new__(CountedTable)
    state = {"backend": backend, "table_name": origin, "domain": domain, "name": origin}
    table.__setstate__({**state, "attributes": {}, "_cached__len__": size})
    return table


def filtered(table: SqlTable, condition: str, size: int | None) -> SqlTable:
    """Upstream filters join ours in one, as Orange would join them without brackets."""
    narrowed = CountedTable.of(table, size)
    narrowed.row_filters = (CustomFilterSql(str(all_of(own_filter(table), condition))),)
    return narrowed


def in_domain(table: SqlTable, domain: Domain, size: int, relation: Relation) -> SqlTable:
    """Any new variable learns how the database computes it."""
    for variable in domain.variables + domain.metas:
        # Orange spells its own intervals for PostgreSQL alone.
        if not hasattr(variable, "to_sql") or isinstance(variable.compute_value, Discretizer):
            variable.to_sql = Stored(relation.typed(variable))
    changed = CountedTable.of(table, size)
    changed.domain = domain
    return changed
