"""Which of a table's columns become attributes, and their counts."""

import numpy as np
from Orange.data import Variable

from ..columns import Column, SetColumn, Source
from ..columns.arrays import Floats, Ints
from ..columns.column import NonZeroColumn
from ..columns.reading.identifiers import UNIQUE
from ..columns.regroup import Regroup
from ..columns.screening import CONSTANT, DIFFERENT, NO_VALUES, commonest, fault
from ..progress import Progress, stage
from .attributes import MANY_VALUES, Attributes, as_counted
from .shares import share_name

MOST_VALUES = 5_000  # of one column
MOST_CELLS = 10_000_000  # categories x values
_RARE_SHARE, _RARE_ROWS = 0.01, 5


def read_attributes(
    source: Source, by: Column | None, nonzero: bool, progress: Progress
) -> tuple[Attributes, Floats, dict[str, str]]:
    """The attributes, their counts in each group of `by`, and why any column was left out."""
    sizes, category = source.sizes(by), None if by is None else by.name
    columns = _read_columns(source, category, nonzero, stage(progress, 0, 0.4))
    left_out = _unfit_features(source, category) | {
        column.name: f"more than {MOST_VALUES:,} values"
        for column in columns
        if not isinstance(column, SetColumn)
        and len(column.labels) > MOST_VALUES
        and np.count_nonzero(source.count([column])[0]) > MOST_VALUES
    }
    columns = [
        commonest(column, MOST_VALUES, left_out)
        for column in columns
        if column.name not in left_out
    ]
    if len(sizes) * (n_values := sum(len(column.labels) for column in columns)) > MOST_CELLS:
        raise ValueError(
            f"{len(sizes):,} categories by {n_values:,} values are over {MOST_CELLS:,} counts. "
            "Keep fewer columns with Select Columns."
        )
    kept: dict[Column, tuple[Ints, Floats]] = {}
    tables = source.count([*map(as_counted, columns)], by, stage(progress, 0.4))
    for column, table in zip(columns, tables, strict=True):
        totals = table.sum(axis=0)[: len(column.labels)]
        codes = np.flatnonzero(totals > 0)
        if isinstance(column, SetColumn):
            answered = sizes.sum() - table[:, -1].sum()
            codes = codes[~np.isclose(totals[codes], answered, rtol=1e-12, atol=0)]
            reason = "" if len(codes) else CONSTANT if totals.any() else NO_VALUES
        else:
            reason = fault(totals)
        if reason:
            left_out[column.name] = reason
        else:
            kept[column] = codes, table
    attributes = Attributes.of(list(kept), [codes for codes, _ in kept.values()])
    return attributes, attributes.value_counts([t for _, t in kept.values()], sizes), left_out


def _unfit_features(source: Source, category: str | None) -> dict[str, str]:
    schema = source.schema
    return {
        name: DIFFERENT if why == UNIQUE and schema.field(name).variable.is_discrete else why
        for name, why in schema.left_out(metas=False).items()
        if name != category
    }


def made_from(source: Source, category: str | None) -> set[str]:
    """Give the names of the category, its probabilities, and what it was regrouped from."""
    names = set() if category is None else {category}
    variable: Variable | None = (
        None if category is None else source.schema.field(category).stored[0]
    )
    while variable is not None:
        names.add(variable.name)
        names.update(share_name(variable.name, own) for own in getattr(variable, "values", ()))
        origin = variable.compute_value
        variable = origin.variable if isinstance(origin, Regroup) else None
    return names


def _read_columns(
    source: Source, category: str | None, nonzero: bool, progress: Progress
) -> list[Column]:
    excluded = made_from(source, category)
    names = [variable.name for variable in source.schema.features if variable.name not in excluded]
    columns: list[Column] = []
    for at, name in enumerate(names):
        progress(at / len(names))
        if sets := source.sets(name):
            columns.append(sets)
        else:
            columns.append(against_zero(source, name) if nonzero else source.plain(name))
    return columns


def against_zero(source: Source, name: str) -> Column:
    """Read a column as zero against non-zero, if it has a zero and more than two values."""
    column = source.plain(name)
    variable = column.variable
    if len(column.labels) <= 2 or variable.is_time:
        return column
    if variable.is_continuous and 0 in source.distribution(variable).values:
        return NonZeroColumn(variable, ("0", "not 0"), 0)
    if variable.is_discrete and column.absent.any():
        zero = int(column.absent.argmax())
        return NonZeroColumn(variable, (column.labels[zero], f"not {column.labels[zero]}"), zero)
    return column


def without_rare(attributes: Attributes, counts: Floats, left_out: dict[str, str]) -> Attributes:
    """Drop the rare values of long lists, which would outweigh the other columns in a fit.

    A table's only column keeps all. What is dropped is noted in `left_out`.
    """
    floor = np.maximum(_RARE_SHARE * attributes.known(counts), _RARE_ROWS)
    kept, dropped = {}, {}
    for at, column in enumerate(attributes.columns):
        values = attributes.values_of(at)
        common = values[counts[values] >= floor[values]] if len(values) > MANY_VALUES else values
        is_set = isinstance(column, SetColumn)
        if len(common) >= (1 if is_set else 2):
            kept[column] = attributes.code[common]
        if column not in kept:
            dropped[column.name] = "only rare values"
        elif len(common) < len(values):
            rare = len(column.labels) - len(common) if is_set else len(values) - len(common)
            dropped[column.name] = f"its {rare:,} rarest {'members' if is_set else 'values'}"
    if len(attributes.columns) < 2 or not kept or not dropped:
        return attributes
    left_out.update(dropped)
    return Attributes.of(list(kept), list(kept.values()))
