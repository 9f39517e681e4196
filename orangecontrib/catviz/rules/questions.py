"""What rules are to explain: any column, a member of a set, high or low numbers, or some rows."""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import inf, nextafter

import numpy as np
from Orange.data import DiscreteVariable, Table, Variable
from Orange.data.util import get_unique_names

from ..columns import MemorySource, Rows, Source, open_rows
from ..columns.classes import class_names, class_variable, domain_with_class, usual_class
from ..columns.descriptions import description_of
from ..columns.reading.hints import IGNORED, Hint
from ..columns.reading.member import HasMember
from ..columns.relations import Obvious, chosen_by, relations_of
from ..columns.roles import is_cluster, is_selection
from ..columns.thresholds import roundest, threshold_text
from ..discretize.discretizer import Intervals

HIGH, LOW, FROM = "high", "low", "from"
SUBSET = "Data Subset"
_SHARES = (0.2, 0.25, 0.3)  # of the rows that are high or low: at least, at best and at most


@dataclass(frozen=True)
class Question:
    """`part` is a member of a set, or for a number `HIGH`, `LOW`, or `FROM` the `threshold`.

    The column is None for the rows of a subset.
    """

    column: str | None
    part: str | None = None
    threshold: float | None = None


@dataclass(frozen=True)
class Asked:
    question: Question  # with all that was left open filled in
    source: MemorySource  # whose class is the answer
    obvious: Obvious  # the columns that only restate it


def askable(source: Source) -> list[str]:
    """Give the columns that rules can explain, with the unlikely ones last."""
    schema, unfit = source.schema, source.schema.unfit()
    names = {*class_names(source), *schema.separators}
    names |= {n for n, own in schema.offered.items() if own.is_continuous and n not in unfit}
    offered = (name for name in schema.offered if name in names)
    return sorted(offered, key=lambda name: (name in unfit, name in schema.date_parts))


def usual_column(source: Source) -> str | None:
    """Give the table's target, else the likeliest groups, else a set or the last number."""
    names, schema = askable(source), source.schema
    targets = [own.name for own in source.data.domain.class_vars if own.name in names]
    numbers = [name for name in names if not schema.offered[name].is_discrete]
    numbers.sort(key=lambda name: (not schema.offered[name].is_time, name in schema.separators))
    return next(filter(None, (*targets, usual_class(source), *reversed(numbers))), None)


def restating(source: MemorySource, name: str | None, rows: Rows | None = None) -> Obvious:
    """Give the features that only restate a column, or by which some `rows` were chosen."""
    stored = (
        None if name is None or name not in source.schema else source.schema.field(name).stored[0]
    )
    if stored is not None and is_selection(stored):
        rows = source.select(source.plain(stored.name), [1])
    chosen = [] if rows is None else [own for own in chosen_by(source, rows) if own != name]
    about = chosen if name is None or stored is None or is_cluster(stored) else [*chosen, name]
    obvious = relations_of(source).obvious(about)
    obvious |= dict.fromkeys(chosen, f"the rows were chosen by {' and '.join(chosen)}")
    features = {feature.name for feature in source.schema.features} - {name}
    found = {own: why for own, why in obvious.items() if own in features}
    return found if features - set(found) else {}  # with nothing else, it is worth saying


def ask(
    source: MemorySource,
    question: Question,
    subset: Table | None,
    skip_obvious: bool,
    may_hint: bool = False,
) -> Asked:
    """Make a table whose class is the answer to the question.

    If it `may_hint`, a table that has that class is not read again, and ignores its obvious
    columns. A preprocessor would still see those.
    """
    name, rows = question.column, None
    if name is None:
        assert subset is not None
        claim = f"“{description_of(subset) or 'selected'}”"
        variable = DiscreteVariable(get_unique_names(source.data.domain, claim), ("false", "true"))
        rows = source.among(subset)
    else:
        variable, question = _answer(source, name, question)
    obvious = restating(source, name, rows)
    reading = source.schema.reading
    if may_hint and variable is source.data.domain.class_var:
        stored = (
            own for name in obvious if skip_obvious for own in source.schema.field(name).stored
        )
        hints = {own.name: Hint(IGNORED) for own in stored}
        return Asked(question, open_rows(source, reading.with_hints(hints)), obvious)
    without = [*filter(None, [name]), *(obvious if skip_obvious else ())]
    domain = domain_with_class(source, variable, without)
    data = source.transformed(domain) if rows is None else source.marked(rows, domain, variable)
    if variable not in source.data.domain:  # what is settled about its origin does not hold for it
        reading = replace(reading, hints={n: h for n, h in reading.hints.items() if n != name})
    return Asked(question, open_rows(data, reading), obvious)


def _answer(source: MemorySource, name: str, question: Question) -> tuple[Variable, Question]:
    domain = source.data.domain
    if domain.has_discrete_class and domain.class_var.name == name and question.part is None:
        return domain.class_var, Question(name)
    if (sets := source.sets(name)) is not None and sets.labels:
        member = question.part if question.part in sets.labels else sets.labels[0]
        origin = HasMember(sets.variable, sets.separator, member, sets.blank_is_none)
        labels = f"without {member}", f"with {member}"
        return DiscreteVariable(name, labels, origin), Question(name, member)
    variable = source.variable(name)
    if not variable.is_continuous:
        return class_variable(source, name), Question(name)
    if question.part != FROM or question.threshold is None:
        part = question.part if question.part in (LOW, FROM) else HIGH
        question = replace(question, part=part, threshold=_quarter(source, variable, part == LOW))
    assert question.threshold is not None
    cut = question.threshold
    return DiscreteVariable(name, _sides(variable, cut), Intervals(variable, [cut])), question


def _quarter(source: Source, variable: Variable, is_low: bool) -> float:
    """Give a round threshold that parts about a quarter of the rows from the others."""
    tally = source.distribution(variable)
    is_finite = np.isfinite(tally.values)
    values, counts = tally.values[is_finite], tally.counts[is_finite]
    if len(values) < 2:
        raise ValueError(f"'{variable.name}' has no high and low values. Choose another column.")
    below = counts.cumsum()[:-1] / counts.sum()
    shares = _SHARES if is_low else [1 - own for own in reversed(_SHARES)]
    first, best, last = (int(np.abs(below - own).argmin()) for own in shares)
    if first == last == 0 and counts[0] > counts[1]:  # such as a 0 that many rows have
        return nextafter(float(values[0]), inf)
    low, high, aim = values[[first, last + 1, best + 1]].tolist()
    return roundest(variable, values)(low, high, aim)


def _sides(variable: Variable, cut: float) -> tuple[str, str]:
    text, before = (threshold_text(variable, own) for own in (cut, nextafter(cut, -inf)))
    if len(before) < len(text):
        return f"up to {before}", f"{'after' if variable.is_time else 'over'} {before}"
    if variable.is_time:
        return f"before {text}", f"from {text}"
    return f"under {text}", f"{text} or more"
