"""Running a query: read-only, and cancelled on the server if its caller gives up."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

import numpy as np
from Orange.data.sql.table import SqlTable

from ...progress import check_in

_POLL = 0.02  # seconds
_CHUNK = 10_000  # rows that are Python objects at a time


class DatabaseError(ValueError):
    """The server could not be reached, or refused."""


def fetch(table: SqlTable, query: str, kinds: str) -> list[np.ndarray]:
    """The result by columns. `kinds` has "n" for each number, and "t" for each text."""
    pool = getattr(table.backend, "connection_pool", None)
    if pool is None:
        raise DatabaseError(
            "Only PostgreSQL can do the counting. Tick 'Download data' in the SQL Table widget."
        )
    from psycopg2 import Error  # optional, but it has made this pool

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
            f"The database did not answer: {cause}. Check the connection in the SQL Table widget."
        ) from None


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
