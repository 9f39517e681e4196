"""A connection to an engine, in the form in which Orange's SqlTable uses one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any, NoReturn

from Orange.data.sql.backend.base import BackendError
from Orange.data.sql.table import SqlTable

from .dialect import Address, DatabaseError, Dialect
from .duck import Duck
from .postgres import Postgres
from .trino import Trino

#: A new engine is one more of these.
DIALECTS: dict[str, Dialect] = {"duckdb": Duck(), "postgresql": Postgres(), "trino": Trino()}


class Backend:
    """It does not derive from Orange's, as that would list it in the SQL Table widget."""

    def __init__(self, address: Address) -> None:
        self.dialect, self.password = DIALECTS[address.engine], address.password
        self.connection_params = {n: own for n, own in asdict(address).items() if n != "password"}
        try:
            self.connection = self.dialect.connect(address)
        except self.dialect.errors as error:
            raise self.dialect.failure(error, self.password) from None

    def __reduce__(self) -> NoReturn:
        raise TypeError("A table that is not in memory cannot be saved. Save its Sample instead.")

    def __deepcopy__(self, memo: object) -> Backend:
        return self

    def fetch(self, query: str, kinds: str) -> list[Any]:
        return self.dialect.fetch(self, query, kinds)

    # What Orange calls

    def quote_identifier(self, name: str) -> str:
        return self.dialect.quoted(name)

    def count_approx(self, query: str) -> int:
        return int(self.fetch(f"SELECT count(*) FROM ({query}) AS counted", "n")[0][0])

    def create_sql_query(
        self,
        table_name: str,
        fields: Sequence[str],
        filters: Sequence[str] = (),
        group_by: Sequence[str] | None = None,
        order_by: Sequence[str] | None = None,
        offset: int | None = None,
        limit: int | None = None,
        use_time_sample: int | None = None,
    ) -> str:
        clauses = {
            "SELECT": ", ".join(fields),
            "FROM": table_name,
            "WHERE": " AND ".join(f"({own})" for own in filters),
            "GROUP BY": ", ".join(group_by or ()),
            "ORDER BY": ", ".join(order_by or ()),
            "OFFSET": offset or None,
            "LIMIT": limit,
        }
        return " ".join(f"{word} {own}" for word, own in clauses.items() if own not in (None, ""))

    @contextmanager
    def execute_sql_query(self, query: str, params: None = None) -> Iterator[Any]:
        try:
            with self.dialect.session(self) as session:
                yield session.execute(query)
        except self.dialect.errors as error:
            raise BackendError(str(self.dialect.failure(error, self.password))) from None


def dialect_of(table: SqlTable) -> Dialect:
    if isinstance(table.backend, Backend):
        return table.backend.dialect
    if getattr(table.backend, "connection_pool", None) is None:
        raise DatabaseError("This database cannot do the counting. Use the Open Data widget.")
    return DIALECTS["postgresql"]
