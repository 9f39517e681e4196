"""Signs that a column was read in a way that its owner did not intend."""

import re
from collections.abc import Iterator, Sequence

import pandas as pd

from .cells import fold
from .column import Column
from .members import MISSING_MARKS
from .source import Source

_SAMPLE = 2_000
_MOST = 0.9
_NUMBER = re.compile(r"[-+−]?[$€£]?\s?\d[\d.,' \xa0]*+(?:[eE][-+]?\d++)?\s?[%$€£]?")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+\.?"
_DATE = re.compile(
    rf"(?:\d{{1,4}}[-/.] ?\d{{1,2}}[-/.] ?\d{{2,4}}|{_MONTH} \d\d?,? \d{{4}}"
    rf"|\d\d?\.?[- ]{_MONTH}[- ]\d{{2,4}})(?:[ T]\d\d?:\d\d.{{0,16}})?",
    re.IGNORECASE,
)


def advice(source: Source, columns: Sequence[Column]) -> list[str]:
    """Sentences on misspelt values in `columns`, and on numbers or dates held as text."""
    notes = [note for column in columns for note in _spellings(column)]
    for variable in source.data.domain.variables + source.data.domain.metas:
        if variable.is_string:
            sample = source.glance.data.get_column(variable)[:_SAMPLE]
            if source.excess(variable) and source.glance.sets(variable.name):
                notes.append(
                    f"'{variable.name}' holds sets, but has {source.excess(variable)}, "
                    "too many to read from a database. Narrow the table in Select Rows."
                )
            texts = pd.unique(sample)
            if len(texts) == len(sample) and all(str(text).isdigit() for text in texts):
                continue  # identifiers
        elif variable.is_discrete:  # a few whole numbers are usually codes, and meant as categories
            texts = [text for text in variable.values[:_SAMPLE] if not text.strip("-.").isalnum()]
            if len(texts) < max(3, len(variable.values[:_SAMPLE]) / 2):
                continue
        else:
            continue
        if kind := _kind([str(text).strip() for text in texts]):
            mend = (
                "CSV File Import" if kind == "numbers" and "," in "".join(map(str, texts)) else ""
            )
            notes.append(
                f"'{variable.name}' holds {kind} but was read as text. "
                f"Change its type in {mend or 'Edit Domain'}."
            )
    return notes


def _spellings(column: Column) -> Iterator[str]:
    seen: dict[str, str] = {}
    for label in column.labels:
        other = seen.setdefault(fold(label), label)
        if other != label:
            yield (
                f"'{other}' and '{label}' in '{column.name}' differ only in case, spaces "
                "or the form of a letter, and count as two values. Merge them in Edit Domain."
            )
            return


def _kind(texts: Sequence[str]) -> str | None:
    texts = [text for text in texts if text not in MISSING_MARKS]
    for kind, pattern in (("dates", _DATE), ("numbers", _NUMBER)):
        if texts and sum(bool(pattern.fullmatch(text)) for text in texts) >= _MOST * len(texts):
            return kind
    return None
