"""The words around the statements: what the table is, and how sure the page is."""

from collections import Counter
from collections.abc import Iterable, Mapping

import numpy as np

from ..columns import MemorySource
from ..columns.descriptions import SELECTED, description_of
from ..columns.reading.hints import CATEGORIES, DATE, IGNORED, NUMBER, SET
from ..columns.reading.notes import changes_in_words
from ..columns.thresholds import holds_dates, threshold_text
from ..wording import counted, joined, listed, number, omissions, weights_in_words
from ..wording.dates import date_range
from .subjects import Subject
from .words import Words, capitalised, quoted

_KINDS = {CATEGORIES: "categories", NUMBER: "numbers", DATE: "dates", SET: "multiple answers"}
_DAY = 86_400  # seconds
_MOST_NOTES, _MOST_GROUPS = 4, 3


def title_of(source: MemorySource, about: str) -> str:
    name = "" if source.data.name == "untitled" else str(source.data.name)
    subject = f"What goes with {about}" if about else "What stands out"
    return f"{subject} in {name}" if name else subject


def introduction(source: MemorySource, total_rows: int, words: Words) -> str:
    """Say what the table holds. `total_rows` is of the table that it is a sample of, or 0."""
    fields = [own for own in source.schema.fields.values() if own.kind != IGNORED]
    kinds = Counter(_KINDS.get(own.kind, "names or text") for own in fields for _ in own.stored)
    rows = counted(total_rows or source.count_rows(), "row")
    said = [f"The table has {rows} and {counted(kinds.total(), 'column')}."]
    if kinds:
        counts = (f"{kind} ({count:,})" for kind, count in kinds.most_common())
        holding = joined(counts if len(kinds) > 1 else kinds)
        said.append(f"{'The columns hold' if kinds.total() > 1 else 'The column holds'} {holding}.")
    if condition := description_of(source.data):
        said.append(f"Its rows are those where {words.plain.text(condition)}.")
    for field in [own for own in fields if own.kind == DATE][:1]:
        days = source.values(field.variable) // _DAY * _DAY
        ends = np.fmin.reduce(days), np.fmax.reduce(days)
        if ends[0] < ends[1] and all(holds_dates(field.variable, own) for own in ends):
            span = date_range(*(threshold_text(field.variable, own) for own in ends))
            said.append(f"Its dates in {words.name(field.name)} span {span}.")
    if total_rows:
        said.append(f"All figures here are from a random {len(source):,} of those rows.")
    return " ".join(said)


def sizes(subject: Subject) -> str:
    """Say how many rows are in the largest of the groups that the page is about."""
    codes, count = subject.codes, len(subject.column.labels)
    totals = np.bincount(codes, subject.source.weights, count)[:count]
    largest = np.argsort(-totals, kind="stable")[: min(_MOST_GROUPS, np.count_nonzero(totals))]
    shown = largest if subject.clause is None else [1]
    shares = [subject.words.fraction(codes == code, codes < count) for code in shown]
    if not shares:
        return ""
    if not (clause := subject.clause_of(shown[0])):
        return f"{capitalised(SELECTED)} are {shares[0].of('of all')}."
    said = f"In {shares[0].of('of the rows')}, {clause}."
    rest = zip(map(subject.label, shown[1:]), shares[1:], strict=True)
    others = [f"{quoted(label)} in {share.of()}" for label, share in rest]
    return f"{said} It is {joined(others)}." if others else said


def reading(source: MemorySource, words: Words) -> str:
    """Say what was skipped, guessed or changed on the way from the file."""
    notes = source.data.attributes.get("notes")
    notes = [*map(str, notes)][:_MOST_NOTES] if isinstance(notes, list) else []
    changes = changes_in_words(source.schema, lambda names: _some(map(words.name, names), 2))
    said = [*notes, changes, weights_in_words(source)]
    return " ".join(filter(None, said))


def assurance(n_told: int, n_tried: int, explained: list[str], left_out: Mapping[str, str]) -> str:
    """Say how sure the statements are, and what was not looked at."""
    said, among = [], f", even among the {_about(n_tried)} comparisons that were tried"
    if n_told:
        said += [
            f"Each statement is too strong to be chance{among if n_tried else ''}.",
            "A table of random values would get any statement less than one time in twenty.",
            "The statements tell what goes together, and not what causes what.",
            "A row that lacks a value in a statement's columns is not in its counts.",
            "Weaker findings, repeats, and bars for groups of a few rows are not shown.",
        ]
    if explained and n_tried:
        said.append(f"Groups were compared by {_some(explained, 4)}.")
    if left_out:
        said.append(f"Left out {omissions(left_out)}.")
    return " ".join(said)


def nothing(n_tried: int) -> str:
    if not n_tried:
        return "Nothing stands out, as the table has no two columns that can be compared."
    return (
        f"Nothing stands out. Of the {_about(n_tried)} comparisons that were tried, "
        "none is both beyond chance and large enough to matter."
    )


def _some(names: Iterable[str], most: int) -> str:
    texts = list(names)
    return joined(texts) if len(texts) <= most else listed(texts, most)


def _about(count: int) -> str:
    return f"{count}" if count < 100 else f"roughly {number(float(f'{count:.2g}'))}"
