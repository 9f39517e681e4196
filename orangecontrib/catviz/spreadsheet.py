"""CSV files and copied tables in which text stays text when a spreadsheet opens them."""

import html
from pathlib import Path

import numpy as np
import pandas as pd
from Orange.data import Table, Variable
from Orange.data.util import get_unique_names
from Orange.misc import DistMatrix
from pandas.api.types import is_numeric_dtype

#: The text format, as Excel and LibreOffice read it.
_TEXT_CELL = """<td style='mso-number-format:"\\@"' sdnum="0;0;@">"""
_EXCEL = 'xmlns:x="urn:schemas-microsoft-com:office:excel"'
_FORMULA = r"^(?![-+]?\d+(?:\.\d+)?\Z)(?=\s*[-+=@]|[\t\r])"


def write_table(table: Table, path: Path) -> None:
    _csv(_frame(table), path)


def as_tabs(table: Table) -> str:
    """Give a table as lines of cells with tabs between them, as any program can paste it."""
    return str(_csv(_frame(table), None, "\t"))


def as_html(table: Table) -> str:
    """Give a table as Excel prefers to paste it. Its text cells have the text format."""

    def tagged(cells: pd.Series) -> pd.Series:
        if not is_numeric_dtype(cells):
            return _TEXT_CELL + cells.map(html.escape).str.replace(r"\s", " ", regex=True) + "</td>"
        return cells.map(_number_cell).astype(object)

    frame = _frame(table)
    header = "".join(tagged(pd.Series(frame.columns, dtype=object)))
    lines = pd.Series("", frame.index).str.cat([tagged(cells) for _, cells in frame.items()])
    rows = "</tr><tr>".join([header, *lines])
    return f'<html {_EXCEL}><meta charset="utf-8"><table><tr>{rows}</tr></table></html>'


def _number_cell(number: float) -> str:
    """Give the value apart from its text, which a German spreadsheet would take for thousands."""
    text = "" if np.isnan(number) else _in_full(number)
    value = f' x:num="{text}" sdval="{text}" sdnum="1033;"' if np.isfinite(number) else ""
    return f"<td{value}>{text}</td>"


def _frame(table: Table) -> pd.DataFrame:
    """Give the texts first, and the labels of categories as texts too."""
    domain = table.domain
    names_first = sorted(domain.variables + domain.metas, key=lambda v: not v.is_string)
    columns = {v.name: _cells(v, table.get_column(v)) for v in names_first}
    if table.has_weights():
        columns[get_unique_names(domain, "Weight")] = pd.Series(table.W.ravel())
    return pd.DataFrame(columns)


def write_distances(matrix: DistMatrix, path: Path) -> None:
    names = pd.Series(matrix.row_items.metas[:, 0])
    frame = pd.DataFrame(np.asarray(matrix), columns=names)
    frame.insert(0, "", names, allow_duplicates=True)
    _csv(frame, path)


def _cells(variable: Variable, values: np.ndarray) -> pd.Series:
    if variable.is_string:
        return pd.Series(values, dtype=object).fillna("").astype(str)
    if variable.is_discrete:
        labels = np.array([*variable.values, ""], dtype=object)
        return pd.Series(labels[np.fmin(values, len(variable.values)).astype(int)])
    if variable.is_time:
        distinct, position = np.unique(values, return_inverse=True)
        texts = ["" if np.isnan(value) else variable.str_val(value) for value in distinct]
        return pd.Series(np.array(texts, dtype=object)[position])
    return pd.Series(values, dtype=float)


def _as_text(cells: pd.Series) -> pd.Series:
    """An apostrophe before whatever could be taken for a formula; a plain number needs none."""
    return cells.str.replace(_FORMULA, "'", regex=True)


def _csv(frame: pd.DataFrame, path: Path | None, separator: str = ",") -> str | None:
    """Write a file, or without a path give its text."""
    header = _as_text(pd.Series(frame.columns, dtype=object)).tolist()
    columns = (own if is_numeric_dtype(own) else _as_text(own) for _, own in frame.items())
    # The byte-order mark is how Excel knows UTF-8.
    text: str | None = pd.DataFrame(dict(enumerate(columns))).to_csv(
        path,
        sep=separator,
        header=header,
        index=False,
        encoding="utf-8-sig",
        float_format=_in_full,
        lineterminator="\r\n",
    )
    return text


def _in_full(number: float) -> str:
    """Write the 15 digits of a spreadsheet, but all of a whole number, which may name something."""
    return f"{number:.0f}" if 1e15 <= abs(number) < 1e21 else f"{number:.15g}"
