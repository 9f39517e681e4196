"""The dialect of PostgreSQL, for our own connections and for those that Orange makes."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

import numpy as np
import pandas as pd
from Orange.data import Variable

from .dialect import DATE, LONG, MOMENT, NUMBER, Address, Dialect, Session, Stored

_CONNECTIONS, _TIMEOUT = 32, 10  # at most; seconds
# The planner expects 40,000 groups of any two expressions. With less memory it sorts the whole
# table for each pair of columns, which takes four times as long as hashing.
_SETTINGS = (
    "SET TRANSACTION READ ONLY; SET LOCAL extra_float_digits = 3; SET LOCAL jit = off; "
    "SET LOCAL work_mem = '128MB'"
)
#: A character that the database's encoding lacks travels as its code between two of these.
_MARK = "\x7f"


class Postgres(Dialect):
    title, driver_names = "PostgreSQL", ("psycopg2", "psycopg2-binary")
    # Its driver names a type by its number in pg_type.
    types = ("21 23 700 701", NUMBER), ("20 1700", LONG), ("1082", DATE), ("1114 1184", MOMENT)
    connections = 2  # as the server gives GROUPING SETS a single core
    most_groupings = 10  # which it then expects to fit in that memory

    def connect(self, address: Address) -> Any:
        _ = self.driver
        from psycopg2.pool import ThreadedConnectionPool

        given = {
            "host": address.host,
            "port": address.port,
            "dbname": address.database,
            "user": address.user,
            "password": address.password,
            "sslmode": "require" if address.uses_tls else None,
        }
        options = {name: value for name, value in given.items() if value}
        return ThreadedConnectionPool(1, _CONNECTIONS, connect_timeout=_TIMEOUT, **options)

    @property
    def errors(self) -> tuple[type[Exception], ...]:
        return self.driver.Error, UnicodeDecodeError

    @contextmanager
    def session(self, backend: Any) -> Iterator[Session]:
        pool = getattr(backend, "connection_pool", None) or backend.connection
        connection = self._living(pool)
        try:
            if connection.encoding == "SQLASCII":  # which stands for any bytes
                connection.set_client_encoding("UTF8")
            codec, cursor = (
                self.driver.extensions.encodings[connection.encoding],
                connection.cursor(),
            )

            def execute(query: str) -> Any:
                cursor.execute(
                    f"{_SETTINGS}; {query if codec == 'utf_8' else _narrow(query, codec)}"
                )
                return cursor

            yield Session(execute, connection.cancel, np.asarray if codec == "utf_8" else _widen)
        finally:
            with suppress(self.driver.Error):  # it is lost, which the query has reported
                connection.rollback()
            pool.putconn(connection)

    def _living(self, pool: Any) -> Any:
        """Pass over the idle connections that the server has closed. A new one may fail aloud."""
        for _ in range(_CONNECTIONS):
            connection = pool.getconn()
            with suppress(self.driver.Error):
                connection.poll()
                connection.poll()  # the first read may have brought only the server's last message
            if not connection.closed:
                break
            pool.putconn(connection)
        return connection

    def read(self, name: str, kind: str, type_name: str) -> str:
        cell = super().read(name, kind, type_name)
        return f"NULLIF({cell}, 'NaN')" if type_name in ("700", "701", "1700") else cell

    def stored(self, variable: Variable) -> str:
        """Replace Orange's own expression for a column, which does not escape its name."""
        name, given, naive = self.quoted(variable.name), variable.to_sql(), f'"{variable.name}"'
        if isinstance(variable.to_sql, Stored):
            return str(given)
        ours = {
            f"extract(epoch from {naive})": self.seconds(name),
            f"({naive})::double precision": self.as_number(name),
            f"({naive})::text": self.as_text(name),
        }
        if variable.is_continuous:
            return f"NULLIF({ours.get(given, self.as_number(given))}, 'NaN')"
        return ours.get(given, self.as_text(given))

    def literal(self, text: str) -> str:
        """Use the form that means the same whatever the server makes of backslashes."""
        escaped = super().literal(text.replace("\\", "\\\\"))
        return f"E{escaped}" if "\\" in text else escaped

    def as_number(self, expression: str) -> str:
        return f"({expression})::float8"

    def as_text(self, expression: str) -> str:
        """Compare byte by byte, whatever the column's collation takes for equal."""
        return f'(({expression})::text COLLATE "C")'

    def cells(self, query: str) -> str:
        """Keep the planner from taking two keys for one where they are the same column."""
        return f"({query} OFFSET 0)"

    def seconds(self, expression: str) -> str:
        return f"date_part('epoch', {expression})"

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

    def blocks(self, backend: Any, table: str, share: float) -> tuple[str, str] | None:
        """Take ten times as many pages as are needed, and a tenth of their rows."""
        if table.startswith("("):
            return None
        query = f"SELECT relkind::text FROM pg_class WHERE oid = to_regclass({self.literal(table)})"
        if not set(self.fetch(backend, query, "t")[0]) & set("rmp"):  # it is a view
            return None
        pages = f"{table} TABLESAMPLE SYSTEM ({min(1000 * share, 100)!r}) REPEATABLE (0)"
        return pages, self.by_chance(max(share, 0.1))


def _narrow(query: str, codec: str) -> str:
    lacking = (own for own in set(query) if not own.encode(codec, "ignore"))
    return query.translate({ord(own): f"{_MARK}{ord(own)}{_MARK}" for own in lacking})


def _widen(texts: np.ndarray) -> np.ndarray:
    codes, distinct = pd.factorize(texts)
    meant = [re.sub(rf"{_MARK}(\d+){_MARK}", lambda m: chr(int(m[1])), own) for own in distinct]
    return np.array([*meant, None], dtype=object)[codes]
