"""Signs that a column was read in a way that its owner did not intend."""

import re
from collections.abc import Iterator, Sequence

import pandas as pd
from Orange.data import Table, Variable

from .cells import fold
from .column import Column
from .members import MISSING_MARKS
from .source import Source

_SAMPLE = 2_000
_FEW = 0.1  # of a column's distinct cells, which may be of another kind
_HEAD = 5  # rows in which a heading may have ended up
_HEADINGS = "If the file has a title or notes above the column names, or units below, remove them."
_PREAMBLE = re.compile(r"\ufeff?(?:# |sep=)")
_NOT_THERE = ("n/a", "#n/a", "null", "none", "-")
_SIGNS = "%$€£"
_NUMBER = re.compile(r"[-+−]?[$€£]?\s?\d[\d.,' \xa0]*+(?:[eE][-+]?\d++)?\s?[%$€£]?")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+\.?"
_DATE = re.compile(
    rf"(?:\d{{1,4}}[-/.] ?\d{{1,2}}[-/.] ?\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}}"
    rf"|\d\d?\.?[- ]{_MONTH}[- ]\d{{2,4}})(?:[ T]\d\d?:\d\d.{{0,16}})?",
    re.IGNORECASE,
)


def advice(source: Source, columns: Sequence[Column]) -> list[str]:
    """Sentences on misspelt values in `columns`, and on columns of the wrong type."""
    glance, notes = source.glance, [note for column in columns for note in _spellings(column)]
    for variable in source.data.domain.metas:
        if (
            variable.is_string
            and (excess := source.excess(variable))
            and glance.sets(variable.name)
        ):
            notes.append(
                f"'{variable.name}' holds sets, but has {excess}, "
                "too many to read from a database. Narrow the table in Select Rows."
            )
    return notes + list(mistyped(glance.data))


def mistyped(data: Table) -> Iterator[str]:
    """Sentences on numbers or dates that are held as text, with the likely cause."""
    variables = list(data.domain)
    if 0 < len(variables) <= 2 and any(_PREAMBLE.match(own.name) for own in variables):
        yield _HEADINGS
        return
    for variable in variables:
        texts = [text for text in _texts(data, variable) if text not in MISSING_MARKS]
        for kind, pattern in (("dates", _DATE), ("numbers", _NUMBER)):
            odd = [text for text in texts if not pattern.fullmatch(text)]
            if texts and len(odd) <= _FEW * len(texts):
                cause = f", as it has '{odd[0][:30]}'" if odd else ""
                remedy = _remedy(data, variable, odd, "" if kind == "dates" else "".join(texts))
                yield f"'{variable.name}' holds {kind} but was read as text{cause}. {remedy}"
                break


def _remedy(data: Table, variable: Variable, odd: Sequence[str], digits: str) -> str:
    first = {variable.str_val(cell).strip() for cell in data[:_HEAD].get_column(variable)}
    if 0 < len(odd) <= _HEAD and first.issuperset(odd) and odd[0].lower() not in _NOT_THERE:
        return _HEADINGS
    if sign := next((sign for sign in _SIGNS if sign in digits), None):
        return f"Remove the {sign} in the file."
    return f"Change its type in {'CSV File Import' if ',' in digits else 'Edit Domain'}."


def _texts(data: Table, variable: Variable) -> list[str]:
    """Some of its distinct cells, unless they are likely to be meant as labels."""
    if variable.is_string:
        sample = data.get_column(variable)[:_SAMPLE]
        texts = [str(text).strip() for text in pd.unique(sample)]
        are_identifiers = len(texts) == len(sample) and all(map(str.isdigit, texts))
        return [] if are_identifiers else texts
    values = variable.values[:_SAMPLE] if variable.is_discrete else ()
    # A few whole numbers are usually codes.
    texts = [text.strip() for text in values if not text.strip("-.").isalnum()]
    return texts if len(texts) >= max(3, len(values) / 2) else []


def _spellings(column: Column) -> Iterator[str]:
    seen: dict[str, str] = {}
    for label in column.labels:
        other = seen.setdefault(fold(label).removesuffix("."), label)
        if other != label:
            yield (
                f"'{other}' and '{label}' in '{column.name}' differ only in case, spaces, a dot "
                "or the form of a letter, and count as two values. Merge them in Edit Domain."
            )
            return
