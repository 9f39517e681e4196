"""The dialect of Trino, which spreads a query over several machines."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial
from typing import Any

from .dialect import DATE, LONG, MOMENT, NUMBER, TEXT, Address, DatabaseError, Dialect, Session

_ARGUMENTS = 200  # in one call; Trino takes 254
_TIMEOUT = 30  # seconds for one request; a long query makes many


class Trino(Dialect):
    title, driver_names = "Trino", ("trino", "trino")
    types = (
        ("tinyint smallint integer real double", NUMBER),
        ("bigint decimal", LONG),
        ("date", DATE),
        ("timestamp", MOMENT),
    )

    def connect(self, address: Address) -> Any:
        """Give a maker of connections, as each is only a series of requests."""
        if address.password and not address.uses_tls:
            raise DatabaseError(
                "A password is sent to Trino only over TLS. Turn TLS on, or leave the password out."
            )
        trino, (catalog, _, schema) = self.driver, address.database.partition("/")
        password = address.password
        return partial(
            trino.dbapi.connect,
            host=address.host,
            port=address.port or (443 if address.uses_tls else 8080),
            user=address.user or "catviz",
            catalog=catalog or None,
            schema=schema or None,
            http_scheme="https" if address.uses_tls else "http",
            auth=trino.auth.BasicAuthentication(address.user, password) if password else None,
            timezone="UTC",
            source="catviz",
            max_attempts=2,
            request_timeout=_TIMEOUT,
        )

    @property
    def errors(self) -> tuple[type[Exception], ...]:
        return self.driver.exceptions.Error, self.driver.exceptions.HttpError, OSError

    @contextmanager
    def session(self, backend: Any) -> Iterator[Session]:
        """Trino runs one statement for a request, and all of ours are a SELECT."""
        with closing(backend.connection()) as connection:
            cursor = connection.cursor()

            def cancel() -> None:
                with suppress(*self.errors):  # it has not begun, or has failed and will say so
                    cursor.cancel()

            yield Session(cursor.execute, cancel)

    def read(self, name: str, kind: str, type_name: str) -> str:
        if type_name.startswith(("array", "map", "row", "json")):
            return f"json_format(CAST({self.quoted(name)} AS JSON))"
        if type_name == "varbinary":
            return f"to_hex({self.quoted(name)})"
        cell = super().read(name, kind, type_name)
        if kind == TEXT and type_name.startswith("char"):
            return f"rtrim({cell})"
        return f"IF(NOT is_nan({cell}), {cell})" if type_name in ("real", "double") else cell

    def median(self, expression: str) -> str:
        """Trino has only an approximate one of its own."""
        values, count = f"array_sort(array_agg({expression}))", f"count({expression})"
        return f"({values}[({count} + 1) / 2] + {values}[{count} / 2 + 1]) / 2"

    def seconds(self, expression: str) -> str:
        return f"to_unixtime(CAST({expression} AS TIMESTAMP(6) WITH TIME ZONE))"

    def _parsed(self, value: object, type_name: str) -> str:
        return f"CAST(JSON {self.literal(json.dumps(value, ensure_ascii=False))} AS {type_name})"

    def bucket(self, expression: str, cuts: Iterable[float]) -> str:
        if not (listed := [repr(float(cut)) for cut in cuts]):
            return f"CASE WHEN {expression} IS NOT NULL THEN 0 END"
        return f"width_bucket({expression}, {self._parsed(listed, 'ARRAY(DOUBLE)')})"

    def element(self, items: Sequence[str], position: str) -> str:
        starts = range(0, len(items), _ARGUMENTS)
        array = " || ".join(f"ARRAY[{', '.join(items[at : at + _ARGUMENTS])}]" for at in starts)
        return f"element_at({array}, 1 + CAST({position} AS BIGINT))"

    def lookup(self, expression: str, numbers: Mapping[str, float]) -> str:
        table = {text: repr(float(own)).replace("inf", "Infinity") for text, own in numbers.items()}
        return f"element_at({self._parsed(table, 'MAP(VARCHAR, DOUBLE)')}, {expression})"

    def date_part(self, part: str, seconds: str) -> str:
        function = "day_of_week" if part == "weekday" else part
        return self.as_number(f"{function}(from_unixtime(floor({seconds}), 'UTC'))")

    def pairs(self, first: Sequence[int], second: Sequence[int]) -> str:
        arrays = (self._parsed(list(own), "ARRAY(INTEGER)") for own in (first, second))
        return f"(SELECT * FROM UNNEST({', '.join(arrays)}) AS listed (one, other))"
