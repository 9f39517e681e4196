"""A table in an engine, with each column as numbers, dates or text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from Orange.data import ContinuousVariable, Domain, StringVariable, TimeVariable, Variable

from ..columns.sql.backend import Backend
from ..columns.sql.dialect import LONG, MOMENT, NUMBER, TEXT, Stored
from ..columns.sql.tables import CountedTable, new_table
from . import limits

_EXACT = 2**53  # a float holds every whole number below it


class StoredColumn(NamedTuple):
    name: str
    kind: str
    sql: str
    repeats: bool = False  # whether it is known to be text with few values


def described(backend: Backend, origin: str) -> tuple[list[StoredColumn], int]:
    """Give the columns of a typed table, and its rows. Numbers that are too long become text."""
    dialect = backend.dialect
    fields = dialect.fields(backend, origin)
    limits.check_columns(len(fields))
    names = [name for name, _ in fields]
    if repeated := {name for name in names if names.count(name) > 1}:
        raise ValueError(f"Two columns are called '{min(repeated)}'. Rename one with AS.")
    kinds = {name: dialect.kind(type_name) for name, type_name in fields}
    longs = [name for name, kind in kinds.items() if kind == LONG]
    ends = [
        dialect.as_number(f"{end}({dialect.quoted(name)})")
        for name in longs
        for end in ("min", "max")
    ]
    query = f"SELECT {', '.join(['count(*)', *ends])} FROM {origin}"
    (size,), *found = backend.fetch(query, "n" * (1 + len(ends)))
    for name, (low,), (high,) in zip(longs, found[::2], found[1::2], strict=True):
        kinds[name] = TEXT if max(-low, high) >= _EXACT else NUMBER
    return [StoredColumn(n, kinds[n], dialect.read(n, kinds[n], own)) for n, own in fields], int(
        size
    )


def stored_table(
    backend: Backend, origin: str, columns: Sequence[StoredColumn], size: int
) -> CountedTable:
    return new_table(backend, origin, domain_of([*map(_variable, columns)]), size)


def domain_of(variables: Sequence[Variable]) -> Domain:
    """Make the texts metas, and all else features."""
    features = [own for own in variables if own.is_primitive()]
    return Domain(features, metas=[own for own in variables if own.is_string])


def _variable(column: StoredColumn) -> Variable:
    if column.kind in (NUMBER, TEXT):
        variable = (ContinuousVariable if column.kind == NUMBER else StringVariable)(column.name)
    else:
        variable = TimeVariable(column.name, have_date=1, have_time=int(column.kind == MOMENT))
    variable.to_sql = Stored(column.sql)
    return variable
