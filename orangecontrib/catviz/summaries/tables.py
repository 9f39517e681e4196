"""Summaries and findings as tables."""

from collections.abc import Sequence

import numpy as np
from Orange.data import (
    ContinuousVariable,
    DiscreteVariable,
    Domain,
    StringVariable,
    Table,
    Variable,
)
from Orange.data.util import get_unique_names_duplicates

from .chart import Chart, Lines
from .finding import Finding


def summary_table(chart: Chart, kind: str, lines: Lines) -> Table:
    """A row for each point."""
    line, point = np.nonzero(lines.n)
    x, xs = chart.axis.column, chart.axis.positions
    columns: list[tuple[Variable, np.ndarray]]
    if xs is None:
        columns = [(DiscreteVariable(x.name, x.labels), point)]
    else:
        columns = [(x.variable.copy(compute_value=None), xs[point])]
    if chart.split is not None:
        columns.append((DiscreteVariable(chart.split.name, chart.split.labels), line))
    numbers = {} if kind == "count" else {chart.y_name(kind): lines.y}
    numbers["Rows"] = lines.n
    if kind == "mean":
        numbers["Deviation"] = lines.deviation
        numbers["Low (95%)"], numbers["High (95%)"] = lines.y - lines.margin, lines.y + lines.margin
    columns += [(ContinuousVariable(name), own[line, point]) for name, own in numbers.items()]
    *names, label = get_unique_names_duplicates([*(v.name for v, _ in columns), "Label"])
    variables = [
        v if v.name == name else v.renamed(name)
        for (v, _), name in zip(columns, names, strict=True)
    ]
    labels = np.array(x.labels, dtype=object)[point, None]
    cells = np.column_stack([own for _, own in columns]).astype(float)
    table = Table.from_numpy(Domain(variables, metas=[StringVariable(label)]), cells, metas=labels)
    table.name = "Summary"
    return table


def findings_table(findings: Sequence[Finding]) -> Table:
    domain = Domain(
        [ContinuousVariable(name) for name in ("Rows", "Discrepancy", "Adjusted p", "Similar")],
        metas=[StringVariable("Finding"), StringVariable("Where")],
    )
    numbers = [(own.rows, own.discrepancy, own.p_value, own.similar) for own in findings]
    texts = np.array([(str(own), own.where) for own in findings], dtype=object).reshape(-1, 2)
    table = Table.from_numpy(domain, np.array(numbers, dtype=float).reshape(-1, 4), metas=texts)
    table.name = "Findings"
    return table
