"""A throwaway database, whose tables are read by a role that may only SELECT."""

import csv
import io
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from urllib.parse import quote

import numpy as np
import psycopg2
from Orange.data import Domain, Table, Variable
from Orange.data.sql.backend import Psycopg2Backend
from Orange.data.sql.table import SqlTable

from orangecontrib.catviz.columns.sql.postgres import Postgres

from .postgres import server

PASSWORD = "hunter-two-2"
quoted = Postgres().quoted


class Database:
    def __init__(self, host: str, port: int) -> None:
        self._address = {"host": host, "port": port, "database": "postgres"}
        self.url = f"postgresql://reader:{PASSWORD}@{quote(host, safe='')}:{port}/postgres"
        self._count = 0
        self.run(
            f"CREATE ROLE reader LOGIN PASSWORD '{PASSWORD}';"
            "REVOKE ALL ON DATABASE postgres FROM PUBLIC;"
            "GRANT CONNECT ON DATABASE postgres TO reader;"
            "ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO reader"
        )

    def run(
        self, statements: str, rows: io.StringIO | None = None, name: str = "postgres"
    ) -> list[tuple]:
        """Run them as the owner, in the database of that name."""
        address = {**self._address, "database": name}
        with closing(psycopg2.connect(user="postgres", **address)) as connection:
            connection.autocommit = True
            cursor = connection.cursor()
            cursor.execute(statements) if rows is None else cursor.copy_expert(statements, rows)
            return cursor.fetchall() if cursor.description else []

    def open(self, name: str, hints: Domain | None = None) -> SqlTable:
        """As Orange's SQL Table widget would send it."""
        login = {"user": "reader", "password": PASSWORD, **self._address}
        return SqlTable(login, name, Psycopg2Backend, hints, inspect_values=hints is None)

    def store(self, data: Table) -> SqlTable:
        """With the same values and roles, as a view that keeps the order of the rows."""
        self._count += 1
        name, variables = f"table{self._count}", data.domain.variables + data.domain.metas
        kinds = [
            "timestamp" if v.is_time else "float8" if v.is_continuous else "text" for v in variables
        ]
        fields = (f"{quoted(v.name)} {kind}" for v, kind in zip(variables, kinds, strict=True))
        names = ", ".join(quoted(variable.name) for variable in variables)
        self.run(
            f"CREATE TABLE {name}_rows (place serial, {', '.join(fields)});"
            f"CREATE VIEW {name} AS SELECT {names} FROM {name}_rows ORDER BY place"
        )
        text = io.StringIO()
        columns = ([_text(v, cell) for cell in data.get_column(v)] for v in variables)
        csv.writer(text).writerows(zip(*columns, strict=True))
        text.seek(0)
        self.run(f"COPY {name}_rows ({names}) FROM STDIN (FORMAT csv, NULL '(null)')", text)
        roles = data.domain.attributes, data.domain.class_vars, data.domain.metas
        return self.open(name, Domain(*([v.copy(None) for v in role] for role in roles)))


def _text(variable: Variable, cell: object) -> str:
    if variable.is_string:
        return str(cell) or "(null)"
    if np.isnan(cell):
        return "(null)"
    if variable.is_time:
        return datetime.fromtimestamp(cell, UTC).isoformat()
    return variable.values[int(cell)] if variable.is_discrete else repr(float(cell))


@contextmanager
def database() -> Iterator[Database]:
    with server() as address:
        yield Database(*address)
