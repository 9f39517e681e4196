"""Summaries and findings as tables."""

from collections.abc import Sequence

import numpy as np
from Orange.data import (
    ContinuousVariable,
    DiscreteVariable,
    Table,
    Variable,
)
from Orange.data.util import get_unique_names_duplicates

from ..results import OBVIOUS, result_table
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
    numbers["Rows"] = lines.rows
    if chart.buttons.source.weighting.is_survey:
        numbers["Weight"] = lines.n
    if kind == "mean":
        numbers["Deviation"] = lines.deviation
        numbers["Low (95%)"], numbers["High (95%)"] = lines.y - lines.margin, lines.y + lines.margin
    columns += [(ContinuousVariable(name), own[line, point]) for name, own in numbers.items()]
    *names, label = get_unique_names_duplicates([*(v.name for v, _ in columns), "Label"])
    variables = [
        v if v.name == name else v.renamed(name)
        for (v, _), name in zip(columns, names, strict=True)
    ]
    cells = dict(zip(variables, (own for _, own in columns), strict=True))
    return result_table("Summary", cells, {label: np.array(x.labels, dtype=object)[point]})


def findings_table(findings: Sequence[Finding]) -> Table:
    numbers: dict[str, list[float]] = {
        "Rows": [own.rows for own in findings],
        "Discrepancy": [own.discrepancy for own in findings],
        "Adjusted p": [own.p_value for own in findings],
        "Similar": [own.similar for own in findings],
    }
    texts = {"Finding": list(map(str, findings)), "Where": [own.where for own in findings]}
    if any(own.obvious for own in findings):
        texts[OBVIOUS] = [own.obvious for own in findings]
    return result_table("Findings", numbers, texts)
