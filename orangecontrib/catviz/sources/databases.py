"""A table or a query on a server."""

from __future__ import annotations

import re
from dataclasses import replace
from urllib.parse import parse_qs, unquote, urlsplit

from Orange.data import Table

from ..columns.sql.backend import Backend
from ..columns.sql.dialect import Address
from ..wording import listed
from .files import opened
from .options import Log, Options
from .stored import described

POSTGRESQL, TRINO = "postgresql", "trino"
_SCHEMES = {"postgres": POSTGRESQL, POSTGRESQL: POSTGRESQL, TRINO: TRINO}
_TABLES = (
    "SELECT table_schema, table_name FROM information_schema.tables "
    "WHERE table_schema NOT IN ('information_schema', 'pg_catalog')"
)
_STORED_VIEWS = " UNION SELECT schemaname, matviewname FROM pg_matviews"  # the standard lacks them


def address_of(url: str) -> Address:
    """Take a URL apart. No message quotes it, as it may hold a password."""
    try:
        parts = urlsplit(url)
        port = parts.port
    except ValueError:
        raise ValueError("The address is not of the form engine://user@host:port/name.") from None
    if parts.scheme not in _SCHEMES:
        raise ValueError(
            f"Cannot open {parts.scheme}:// addresses, only files, postgresql:// and trino://."
        )
    extra = {name: values[-1] for name, values in parse_qs(parts.query).items()}
    uses_tls = extra.get("sslmode") == "require" or extra.get("tls") == "true" or port == 443
    if unknown := extra.keys() - {"host", "port", "sslmode", "tls"}:
        raise ValueError(f"The address has an unknown option, {min(unknown)}.")
    if extra.get("sslmode") not in (None, "require", "prefer"):
        raise ValueError("sslmode must be require or prefer. For others, set PGSSLMODE.")
    host = parts.netloc.rpartition("@")[2]
    host = unquote(host.partition(":")[0]) if "%" in host else parts.hostname or ""
    return Address(
        _SCHEMES[parts.scheme],
        extra.get("host", host),
        int(extra["port"]) if extra.get("port", "").isdecimal() else port,
        unquote(parts.path.strip("/")),
        unquote(parts.username or ""),
        unquote(parts.password or ""),
        uses_tls,
    )


def list_tables(backend: Backend) -> dict[str, str]:
    """Give the tables and views that the user may read: "schema.name", and that in SQL."""
    params, quoted = backend.connection_params, backend.dialect.quoted
    query, (catalog, _, schema) = _TABLES, params["database"].partition("/")
    if params["engine"] == POSTGRESQL:
        query += _STORED_VIEWS
    elif not catalog:
        raise ValueError("Name a catalog, or a catalog and a schema as in hive/sales.")
    elif schema:
        query += f" AND table_schema = {backend.dialect.literal(schema)}"
    found = sorted(zip(*backend.fetch(query, "tt"), strict=True))
    return {f"{schema}.{name}": f"{quoted(schema)}.{quoted(name)}" for schema, name in found}


def open_database(
    backend: Backend,
    table: str | None,
    query: str | None,
    options: Options,
    log: Log,
    tables: dict[str, str] | None = None,
) -> Table:
    """Open a table whose rows stay on the server. The caller may have listed the `tables`."""
    if query is None and table is not None and re.match(r"\s*(?:select|with)\s", table, re.I):
        table, query = None, table
    if table is not None and query is not None:
        raise ValueError("Give a table or a query, not both.")
    origin = _table(tables or list_tables(backend), table) if query is None else _subquery(query)
    options = replace(options, in_memory=bool(options.in_memory))
    return opened(backend, origin, *described(backend, origin), options, options.decimal, log)


def _table(tables: dict[str, str], name: str | None) -> str:
    found = [own for own in tables if own == name or own.partition(".")[2] == name]
    found = [own for own in found if own in (name, f"public.{name}")] or found
    if len(found) == 1:
        return tables[found[0]]
    if found:
        raise ValueError(f"Several schemas have a table '{name}'. Give one of {listed(found)}.")
    lack = (
        "Give table= or query=" if name is None else f"There is no table '{name}' that you may read"
    )
    raise ValueError(f"{lack}. The tables are: {listed(tables, 10) or 'none'}.")


def _subquery(query: str) -> str:
    """Refuse a second statement, which could end the transaction that may only read."""
    query = query.strip().rstrip("; \t\r\n")
    bare = re.sub(r"'[^'\\]*'|\"[^\"]*\"", "", query)
    is_simple = not re.search(r"[\\$']|--|/\*", bare)  # so that its quotes mean what they seem to
    if ";" in (bare if is_simple else query):
        raise ValueError("The query must be a single SELECT. Remove the semicolon.")
    if not query:
        raise ValueError("The query is empty.")
    return f"({query}\n) AS query"
