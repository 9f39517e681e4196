"""CSV files in which text stays text when a spreadsheet opens them."""

from pathlib import Path

import numpy as np
import pandas as pd
from Orange.data import Table, Variable
from Orange.data.util import get_unique_names
from Orange.misc import DistMatrix

_FORMULA = r"^(?![-+]?\d+(?:\.\d+)?\Z)(?=\s*[-+=@]|[\t\r])"


def write_table(table: Table, path: Path) -> None:
    domain = table.domain
    names_first = sorted(domain.variables + domain.metas, key=lambda v: not v.is_string)
    columns = {v.name: _cells(v, table.get_column(v)) for v in names_first}
    if table.has_weights():
        columns[get_unique_names(domain, "Weight")] = pd.Series(table.W.ravel())
    _write(pd.DataFrame(columns), path)


def write_distances(matrix: DistMatrix, path: Path) -> None:
    names = pd.Series(matrix.row_items.metas[:, 0])
    frame = pd.DataFrame(np.asarray(matrix), columns=names)
    frame.insert(0, "", _as_text(names), allow_duplicates=True)
    _write(frame, path)


def _cells(variable: Variable, values: np.ndarray) -> pd.Series:
    if variable.is_string:
        return _as_text(pd.Series(values, dtype=object).fillna("").astype(str))
    if variable.is_discrete:
        labels = _as_text(pd.Series([*variable.values, ""])).to_numpy()
        return pd.Series(labels[np.fmin(values, len(variable.values)).astype(int)])
    if variable.is_time:
        distinct, position = np.unique(values, return_inverse=True)
        texts = ["" if np.isnan(value) else variable.str_val(value) for value in distinct]
        return pd.Series(np.array(texts, dtype=object)[position])
    return pd.Series(values, dtype=float)


def _as_text(cells: pd.Series) -> pd.Series:
    """An apostrophe before whatever could be taken for a formula; a plain number needs none."""
    return cells.str.replace(_FORMULA, "'", regex=True)


def _write(frame: pd.DataFrame, path: Path) -> None:
    header = _as_text(pd.Series(frame.columns, dtype=object)).tolist()
    # The byte-order mark is how Excel knows UTF-8.
    frame.to_csv(
        path,
        header=header,
        index=False,
        encoding="utf-8-sig",
        float_format=_in_full,
        lineterminator="\r\n",
    )


def _in_full(number: float) -> str:
    """Write the 15 digits of a spreadsheet, but all of a whole number, which may name something."""
    return f"{number:.0f}" if 1e15 <= abs(number) < 1e21 else f"{number:.15g}"
