"""SqlTables for other widgets: with fewer rows, or with new columns."""

from __future__ import annotations

from Orange.data import Domain
from Orange.data.sql.backend.base import ToSql
from Orange.data.sql.filter import CustomFilterSql
from Orange.data.sql.table import SqlTable

from .expressions import all_of, own_filter
from .relation import Relation


class CountedTable(SqlTable):
    """It answers Orange's status bar without a query, which would hold up the GUI thread."""

    size: int

    @classmethod
    def of(cls, table: SqlTable, size: int) -> CountedTable:
        counted: CountedTable = cls.__new__(cls)
        counted.__setstate__({**vars(table.copy()), "size": size})
        return counted

    def __len__(self) -> int:
        return self.size

    def __bool__(self) -> bool:
        return self.size > 0

    def approx_len(self, get_exact: bool = False) -> int:
        return self.size

    def get_nan_frequency_attribute(self) -> None:
        """Unknown."""

    def get_nan_frequency_class(self) -> None:
        """Unknown."""


def filtered(table: SqlTable, condition: str, size: int) -> SqlTable:
    """Upstream filters join ours in one, as Orange would join them without brackets."""
    narrowed = CountedTable.of(table, size)
    narrowed.row_filters = (CustomFilterSql(all_of(own_filter(table), condition)),)
    return narrowed


def in_domain(table: SqlTable, domain: Domain, size: int, relation: Relation) -> SqlTable:
    """Any new variable learns how the database computes it."""
    for variable in domain.variables + domain.metas:
        if not hasattr(variable, "to_sql"):
            variable.to_sql = ToSql(relation.typed(variable))
    changed = CountedTable.of(table, size)
    changed.domain = domain
    return changed
