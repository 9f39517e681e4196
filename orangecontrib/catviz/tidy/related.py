"""The relations between columns, for scripts."""

from Orange.data import Table

from ..columns import Reading, open_source
from ..columns.relations import Relation, relations_of


def related_columns(data: Table, *, reading: Reading | None = None) -> list[Relation]:
    """Find the columns that are tied by definition.

    Each relation has `columns`, which are names, and a `kind`: "same" for one thing twice,
    "nested" for an inner and an outer column, or "sum" for a total and then its parts.
    """
    return list(relations_of(open_source(data, reading)))
