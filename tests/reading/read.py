"""Short ways to ask how a table is read."""

import numpy as np

from orangecontrib.catviz.columns import open_source
from orangecontrib.catviz.columns.reading.hints import FULL
from tests.tables import Text, table


def schema_of(data):
    return open_source(data, FULL).schema


def field_of(cells, name="x"):
    """Read one column, which stands beside another as it would in a real table."""
    return schema_of(table(**{name: cells}, other=["a", "b"][:1] * len(cells))).field(name)


def values_of(cells):
    source = open_source(table(x=Text(cells)), FULL)
    return source.values(source.variable("x"))


def drawn(pool, size=120, seed=0):
    return [pool[at] for at in np.random.default_rng(seed).integers(len(pool), size=size)]


def summary(data):
    """All that was decided about each column, in a form that can be compared."""
    schema = schema_of(data)
    return {
        name: (
            field.hint,
            getattr(field.variable, "values", None),
            sorted(variable.name for variable in field.stored),
            schema.why_left_out(field),
            field.doubt,
        )
        for name, field in schema.fields.items()
    }


def members(data, name):
    """The rows that have each member of a set."""
    source = open_source(data, FULL)
    column = source.sets(name)
    return dict(zip(column.labels, source.count([column])[0][0].tolist(), strict=True))
