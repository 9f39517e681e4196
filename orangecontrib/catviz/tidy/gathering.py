"""From a row for each basket and item to a row for each basket."""

import json

import numpy as np
import pandas as pd
import scipy.sparse as sp
from Orange.data import ContinuousVariable, Domain, StringVariable, Table, Variable
from Orange.data.util import get_unique_names

from ..columns import Column, MemorySource
from ..columns.arrays import Ints
from ..columns.bins import each_value
from ..columns.reading.cells import LIST
from ..columns.reading.field import Field
from ..columns.reading.hints import (
    DATE,
    IDENTIFIER,
    IGNORED,
    NUMBER,
    SET,
    TEXT,
    WEIGHT,
    Hint,
    with_hint,
)


def gathered(source: MemorySource, key: str) -> Table:
    """Make one row of all that share a value of `key`. A row without one stays by itself.

    A column that agrees within each group is kept. Of one that does not, numbers are summed,
    dates give the earliest, and any other values become a set. Weights are averaged.
    """
    schema, key_field = source.schema, source.schema.field(key)
    keys = _cells(source, key_field.variable)
    alone = np.where(pd.isna(keys), -1 - np.arange(len(keys)), pd.factorize(keys)[0])
    groups, found = pd.factorize(alone)
    features, targets, metas = roles = tuple(dict[Variable, np.ndarray]() for _ in range(3))
    for name, field in schema.fields.items():
        variable, cells = _summed_up(source, field, groups, len(found))
        if name == key:
            metas[with_hint(variable, Hint(IDENTIFIER))] = cells
        elif variable.is_string or schema.why_unfit(field):
            metas[variable] = cells
        elif schema.is_target(field):
            targets[variable] = cells
        else:
            (metas if schema.why_left_out(field) else features)[variable] = cells
    arrays = [
        np.array([*role.values()], dtype).reshape(len(role), len(found)).T.copy()
        for role, dtype in zip(roles, (float, float, object), strict=True)
    ]
    weights = np.bincount(groups, source.weights) / np.bincount(groups)
    table = Table.from_numpy(
        Domain(*map(list, roles)), *arrays, weights if source.weighting.is_weighted else None
    )
    table.name = source.data.name
    return table


def _cells(source: MemorySource, variable: Variable) -> np.ndarray:
    cells = source.values(variable)
    if variable.is_string:
        cells = cells.astype(object)  # a copy
        cells[~source.answered(variable)] = None
    return cells


def _summed_up(
    source: MemorySource, field: Field, groups: Ints, count: int
) -> tuple[Variable, np.ndarray]:
    variable = field.variable
    by_group = pd.Series(_cells(source, variable)).groupby(groups)
    plain = variable.copy(compute_value=None)
    if variable.is_time:
        plain.timezone = variable.timezone  # which Orange does not copy
    if not count or by_group.nunique().max() <= 1:
        first = by_group.first().to_numpy()
        return plain, np.where(pd.isna(first), "", first) if variable.is_string else first
    if field.kind == DATE:
        return plain, by_group.min().to_numpy()
    if field.kind == WEIGHT and variable.is_continuous:
        return plain, by_group.mean().to_numpy()
    if field.kind == NUMBER:
        name = get_unique_names([*source.schema.fields], f"{field.name} (total)")
        total = with_hint(ContinuousVariable(name), Hint(NUMBER, missing=()))
        return total, by_group.sum(min_count=1).to_numpy()
    if variable.is_continuous:
        column: Column = each_value(variable, source.distribution(variable).values)
    else:
        column = source.sets(field.name) or source.plain(field.name)
    held = sp.csr_array(
        (np.ones(len(groups)), (groups, source.codes(column))),
        shape=(count, column.membership.shape[0]),
    )
    members = (held @ column.membership).sorted_indices()
    separator, texts = _listed(column.labels, members)
    is_one_off = members.nnz <= len(column.labels)
    kind = field.kind if field.kind in (IGNORED, TEXT) else TEXT if is_one_off else SET
    hint = Hint(kind, separator=separator if kind == SET else None)
    return with_hint(StringVariable(field.name), hint), texts


def _listed(labels: tuple[str, ...], members: sp.csr_array) -> tuple[str, np.ndarray]:
    """Write each row's members in one cell, in a form that none of them can be mistaken for."""
    is_plain = not any(";" in label or label.count("(") != label.count(")") for label in labels)
    joint = "; " if is_plain else ", "
    names = labels if is_plain else [json.dumps(label, ensure_ascii=False) for label in labels]
    filled = np.flatnonzero(np.diff(members.indptr))
    texts = np.full(members.shape[0], "", dtype=object)
    if len(filled):
        pieces = (joint + np.array(names, dtype=object))[members.indices]
        joined = pd.Series(np.add.reduceat(pieces, members.indptr[filled])).str[len(joint) :]
        texts[filled] = joined if is_plain else "[" + joined + "]"
    return ";" if is_plain else LIST, texts
