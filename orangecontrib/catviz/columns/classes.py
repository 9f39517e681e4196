"""A table with another column as its class."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from Orange.data import Domain, Table, Variable

from .opening import open_source
from .roles import default_category
from .source import Source

MOST_CLASSES = 200


def class_names(source: Source) -> list[str]:
    """Give the columns that can be a class, with those of single rows' texts last."""
    schema, unfit = source.schema, source.schema.unfit()
    names = [
        n for n, own in schema.offered.items() if own.is_discrete and n not in schema.separators
    ]
    return sorted(names, key=lambda name: (name in unfit, name in schema.date_parts))


def usual_class(source: Source) -> str | None:
    """Give the table's own class if it is categorical, and else the likeliest groups."""
    schema, domain = source.schema, source.data.domain
    if domain.has_discrete_class and domain.class_var.name in schema:
        return str(domain.class_var.name)
    unfit = {*schema.separators, *schema.unfit()}
    unfit |= {
        own.name for own in schema.domain if not 1 < len(getattr(own, "values", ())) <= MOST_CLASSES
    }
    found = default_category(schema.domain, unfit, items_last=True)
    return None if found is None or found.name in unfit else str(found.name)


def class_variable(source: Source, name: str) -> Variable:
    """Give a column as a class. The table's own stays as it is stored."""
    stored = source.data.domain.class_var
    variable = (
        stored
        if stored is not None and stored.name == name and stored.is_discrete
        else source.variable(name)
    )
    if not variable.is_discrete:
        raise ValueError(f"'{name}' does not hold categories, so it cannot be the class.")
    return variable


def domain_with_class(source: Source, variable: Variable, without: Iterable[str] = ()) -> Domain:
    """Make the former class a feature, and leave out the named columns as they are read."""
    schema, domain = source.schema, source.data.domain
    gone = {variable.name, *(own.name for name in without for own in schema.field(name).stored)}
    features, metas = (
        [own for own in role if own.name not in gone]
        for role in (domain.attributes + domain.class_vars, domain.metas)
    )
    made = Domain(features, variable, metas)
    return domain if made == domain else made


def classed(source: Source, name: str | None) -> Source:
    """Give the table with the named column as its class, or with None as it is."""
    if name is None:
        return source
    if name not in source.schema:
        raise ValueError(f"The table has no column named '{name}' to take for the class.")
    domain = domain_with_class(source, class_variable(source, name), [name])
    if domain is source.data.domain:
        return source
    return open_source(source.transformed(domain), source.schema.reading)


def _class_count(data: Table) -> int:
    """Give the number of classes that occur, or any above it that is within the limit."""
    count = len(data.domain.class_var.values) if data.domain.has_discrete_class else 0
    return count if count <= MOST_CLASSES else len(np.unique(data.Y[~np.isnan(data.Y)]))


def has_usable_class(data: Table) -> bool:
    return bool(data.domain.has_discrete_class) and _class_count(data) <= MOST_CLASSES


def check_class_count(data: Table) -> None:
    """Refuse more classes than anybody could read rules or a histogram of. It takes no time."""
    if (count := _class_count(data)) > MOST_CLASSES:
        raise ValueError(
            f"'{data.domain.class_var.name}' has {count:,} classes, and the limit is "
            f"{MOST_CLASSES}. Choose another column, or merge its rare values in Edit Domain."
        )
