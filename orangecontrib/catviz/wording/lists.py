"""Lists of names and reasons in words."""

from collections.abc import Iterable, Mapping

from Orange.data import Table

from ..columns import Source
from ..columns.descriptions import description_of
from .numbers import counted, number


def listed(items: Iterable[str], most: int = 5, separator: str = ", ") -> str:
    """The first few of `items`, and how many more there are."""
    texts = list(items)
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return separator.join(texts[:most]) + rest


def joined(texts: Iterable[str], word: str = "and") -> str:
    """Put commas between the texts, and `word` before the last."""
    *others, last = texts
    return f"{', '.join(others)} {word} {last}" if others else last


def either(conditions: Iterable[str], most: int = 4) -> str:
    """Join conditions with "or", and bracket those that have an "and" of their own."""
    texts = list(dict.fromkeys(conditions))
    texts = [f"({own})" if " and " in own and texts[1:] else own for own in texts]
    rest = [f"{len(texts) - most:,} more"] if len(texts) > most else []
    return " or ".join(texts[:most] + rest)


def each(conditions: Iterable[str]) -> str:
    """Join conditions with "and", and bracket those that have an "or" of their own."""
    texts = list(dict.fromkeys(filter(None, conditions)))
    return " and ".join(f"({own})" if " or " in own and texts[1:] else own for own in texts)


def narrowed(table: Table, condition: str) -> str:
    """Give the whole condition of the rows that are picked among those of a table."""
    return condition and each([description_of(table), condition])


def omissions(reasons: Mapping[str, str]) -> str:
    """The columns that were left out, each with its reason; "its …" is a part of one."""
    return listed(
        f"the {reason[4:]} of '{name}'" if reason.startswith("its ") else f"'{name}' ({reason})"
        for name, reason in sorted(reasons.items(), key=lambda own: own[1].startswith("its "))
    )


def source_notes(source: Source) -> list[str]:
    """Give a caption's notes on a selection upstream, and on percentages by survey weights."""
    condition, weighting = description_of(source.data), source.weighting
    notes = [f"where {condition}"] if condition else []
    if weighting.shows_rows:
        notes.append("weighted" if weighting.column is None else f"weighted by {weighting.column}")
    return notes


def weights_in_words(source: Source) -> str:
    """Say what the weights of the rows were taken for, if there are any."""
    weighting = source.weighting
    if not weighting.is_weighted or weighting.is_estimate:
        return ""
    weights = "the weights" if weighting.column is None else f"'{weighting.column}'"
    rows = counted(source.count_rows(), "row")
    if not weighting.is_survey:
        return f"Took {weights} for counts, so the table stands for {rows}."
    effective = number(round(source.effective_size()))
    return f"Took {weights} for survey weights, so {rows} are as certain as {effective} equal ones."


def folding(reasons: Mapping[str, str]) -> str:
    """Name the columns that say nothing new, with each reason once."""
    columns: dict[str, list[str]] = {}
    for name, reason in reasons.items():
        columns.setdefault(reason, []).append(name)
    texts = (f"{listed(names, 4)} ({why[:300]})" for why, names in columns.items())
    return listed(texts, 3, "; ")
