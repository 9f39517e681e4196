"""The dialect of PostgreSQL, through the driver that Orange uses."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

import numpy as np
from Orange.data import Variable
from Orange.data.sql.table import SqlTable

from ...progress import check_in
from .dialect import DatabaseError, Dialect

_POLL = 0.02  # seconds
_CHUNK = 10_000  # rows that are Python objects at a time


class Postgres(Dialect):
    def serves(self, table: SqlTable) -> bool:
        return getattr(table.backend, "connection_pool", None) is not None

    def fetch(self, table: SqlTable, query: str, kinds: str) -> list[np.ndarray]:
        from psycopg2 import Error  # optional, but it has made this pool

        pool = table.backend.connection_pool
        check_in()
        try:
            connection = pool.getconn()
            try:
                return _cancellable(connection, query, kinds)
            finally:
                with suppress(Error):  # it is lost, which the query has reported; the pool drops it
                    connection.rollback()
                pool.putconn(connection)
        except Error as error:
            cause = (str(error).strip().splitlines() or ["the connection was lost"])[0].rstrip(".")
            if password := table.backend.connection_params.get("password"):
                cause = cause.replace(password, "…")
            raise DatabaseError(
                f"The database did not answer: {cause}. "
                "Check the connection in the SQL Table widget."
            ) from None

    def literal(self, text: str) -> str:
        """Use the form that means the same whatever the server makes of backslashes."""
        escaped = super().literal(text.replace("\\", "\\\\"))
        return f"E{escaped}" if "\\" in text else escaped

    def as_number(self, expression: str) -> str:
        return f"({expression})::float8"

    def as_text(self, expression: str) -> str:
        return f"({expression})::text"

    def stored(self, variable: Variable) -> str:
        """Replace Orange's own expression for a column, which does not escape its name."""
        name, given, naive = self.quoted(variable.name), variable.to_sql(), f'"{variable.name}"'
        ours = {
            f"extract(epoch from {naive})": f"date_part('epoch', {name})",
            f"({naive})::double precision": f"{name}::float8",
            f"({naive})::text": name if variable.is_discrete else f"{name}::text",
        }
        if variable.is_continuous:
            return f"NULLIF({ours.get(given, self.as_number(given))}, 'NaN')"
        return ours.get(given, self.as_text(given))

    def bucket(self, expression: str, cuts: Iterable[float]) -> str:
        array = ",".join(repr(float(cut)) for cut in cuts)
        return f"width_bucket({expression}, '{{{array}}}'::float8[])"

    def element(self, items: Sequence[str], position: str) -> str:
        return f"(ARRAY[{', '.join(items)}])[1 + ({position})::int]"

    def lookup(self, expression: str, numbers: Mapping[str, float]) -> str:
        table = json.dumps({text: repr(own) for text, own in numbers.items()}, ensure_ascii=False)
        return self.as_number(f"{self.literal(table)}::jsonb ->> {self.as_text(expression)}")

    def date_part(self, part: str, seconds: str) -> str:
        field = "isodow" if part == "weekday" else part
        return f"date_part('{field}', to_timestamp({seconds}) AT TIME ZONE 'UTC')"

    def pairs(self, first: Sequence[int], second: Sequence[int]) -> str:
        arrays = (f"'{{{','.join(map(str, own))}}}'::int[]" for own in (first, second))
        return f"unnest({', '.join(arrays)})"

    def seeded(self, query: str) -> str:
        return f"SELECT setseed(0); {query}"


def _cancellable(connection: Any, query: str, kinds: str) -> list[np.ndarray]:
    with ThreadPoolExecutor(1, "catviz-query") as executor:
        future = executor.submit(_run, connection, query, kinds)
        try:
            while not wait([future], _POLL).done:
                check_in()
        finally:
            while not future.done():  # a request that overtakes the query is ignored
                connection.cancel()
                wait([future], 5 * _POLL)
        return future.result()


def _run(connection: Any, query: str, kinds: str) -> list[np.ndarray]:
    types = [float if kind == "n" else object for kind in kinds]
    parts = [[np.zeros(0, kind)] for kind in types]
    with connection.cursor() as cursor:
        cursor.execute(f"SET TRANSACTION READ ONLY; {query}")
        while rows := cursor.fetchmany(_CHUNK):
            for own, cells, kind in zip(parts, zip(*rows, strict=True), types, strict=True):
                own.append(np.array(cells, kind))
    return [np.concatenate(own) for own in parts]
