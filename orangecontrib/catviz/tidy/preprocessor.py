"""The reading as a preprocessor. Saved learners refer to this module and class by name."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import numpy as np
from Orange.data import Table
from Orange.preprocess import Preprocess

from ..columns import MemorySource, Reading, Source, open_rows, open_source
from ..columns.reading.dateparts import PARTS
from ..columns.reading.hints import CATEGORIES, DATE, FULL, IGNORED, NUMBER, WEIGHT, Hint
from ..columns.reading.questions import Answers
from ..columns.thresholds import exact
from ..wording import counted
from .domains import tidy_domain
from .gathering import gathered

Value = float | str


class Tidy(Preprocess):
    """Gives a plain table in which every column is what it was understood to be.

    Numbers, dates and categories become features, and all else becomes metas. No row is dropped.
    The variables can be computed for any other table with the same columns, and they carry the
    choices to our widgets and methods. Each argument overrules what would be found out.

    Parameters
    ----------
    ignore
        The columns that are to play no part. They stay as metas.
    weight
        The column that holds the rows' weights.
    missing
        For some columns, all the values that stand for no value. An empty list says that none do.
    order
        For some columns, their values from first to last. Any others follow.
    kinds
        For some columns, one of "number", "date", "categories", "set", "identifier" and "text".
    questions
        The name of each question, with the columns that are its options.
    date_parts
        For some dates, which of "hour", "weekday", "month" and "year" to add as columns.
    rename
        New names for some columns.
    gather
        A column such as a basket's number. The rows that share a value of it become one.
    yes_no
        Give each member of a set a yes/no column, which Orange's own widgets can use.
    reading
        Anything else about how the columns are read.

    Examples
    --------
    >>> tidy = Tidy(ignore=["hair"], order={"legs": ["8", "6"]})(Table("zoo"))
    >>> tidy.domain["legs"].values[:3], tidy.domain.metas[0].name
    (('8', '6', '0'), 'hair')
    """

    def __init__(
        self,
        ignore: Collection[str] = (),
        weight: str | None = None,
        missing: Mapping[str, Collection[Value]] | None = None,
        order: Mapping[str, Sequence[Value]] | None = None,
        *,
        kinds: Mapping[str, str] | None = None,
        questions: Mapping[str, Collection[str]] | None = None,
        date_parts: Mapping[str, Collection[str]] | None = None,
        rename: Mapping[str, str] | None = None,
        gather: str | None = None,
        yes_no: bool = False,
        reading: Reading = FULL,
    ) -> None:
        self.ignore, self.weight = _listed(ignore), weight
        self.missing, self.order = _lists(missing), _lists(order)
        self.kinds, self.rename = dict(kinds or {}), dict(rename or {})
        self.questions, self.date_parts = _lists(questions), _lists(date_parts)
        self.gather, self.yes_no, self.reading = gather, yes_no, reading

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tidy) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.ignore, self.weight, self.gather, self.reading))

    def __call__(self, data: Table) -> Table:
        source = self._open(data)
        if source.weighting.column and (unweighted := count_unweighted(source)):
            warnings.warn(
                f"The weight is missing in {counted(unweighted, 'row')}, which so weigh 0.",
                stacklevel=2,
            )
        return self.apply(source)

    def fitted(self, data: Table | Source) -> Tidy:
        """Give a preprocessor that reads any table as this one reads `data`, whatever it holds."""
        schema = self._open(data).schema
        hints: dict[str, Hint] = {}
        for name, field in schema.fields.items():
            origin = field.variable.compute_value
            if field.hint.question is not None and isinstance(origin, Answers):
                hints |= dict.fromkeys((option.name for option in origin.options), field.hint)
            elif name in schema.stored and field.repeats:
                hints[name] = field.hint
        reading = schema.reading.with_hints(hints)
        return Tidy(rename=self.rename, gather=self.gather, yes_no=self.yes_no, reading=reading)

    def apply(self, source: Source) -> Table:
        """Make the table from a source that is read as it should be."""
        if self.gather is not None:
            source = open_source(gathered(open_rows(_weighted(source)), self.gather), FULL)
            rename = {old: new for old, new in self.rename.items() if old in source.schema}
            return source.transformed(tidy_domain(source, rename, self.yes_no))
        domain = tidy_domain(source, self.rename, self.yes_no)
        return _weighted(source).transformed(domain)

    def _open(self, data: Table | Source) -> Source:
        source = open_source(data, self.reading)
        stored, hints = source.data.domain, dict(self.reading.hints)

        def add(name: str, hint: Hint) -> None:
            field = source.schema.field(name)
            if name not in stored and isinstance(origin := field.variable.compute_value, Answers):
                for option in origin.options:
                    add(option.name, replace(hint, question=field.hint.question))
            else:
                hints[name] = hint.over(hints.get(name, Hint()))

        for name, kind in self.kinds.items():
            add(name, Hint(kind))
        for name, values in self.order.items():
            labels = (own if isinstance(own, str) else exact(own) for own in values)
            add(name, Hint(CATEGORIES, order=tuple(labels)))
        for name, values in self.missing.items():
            add(name, Hint(missing=values))
        for name, parts in self.date_parts.items():
            if not set(parts) <= set(PARTS):
                raise ValueError(f"The parts of '{name}' must be among {', '.join(PARTS)}.")
            add(name, Hint(date_parts=parts))
        for question, options in self.questions.items():
            for name in options:
                add(name, Hint(question=question))
        for name in self.ignore:
            add(name, Hint(IGNORED))
        if self.weight is not None:
            add(self.weight, Hint(WEIGHT))
        source = source.reread(self.reading.with_hints(hints))
        self._check_kinds(source)
        return source

    def _check_kinds(self, source: Source) -> None:
        for names, kinds, what in (
            (self.missing, (NUMBER, CATEGORIES, IGNORED, WEIGHT), "codes for missing"),
            (self.date_parts, (DATE,), "parts of a date"),
        ):
            for name in names:
                if (kind := source.schema.field(name).kind) not in kinds:
                    raise ValueError(f"'{name}' is read as {kind!r}, and so has no {what}.")


def count_unweighted(source: Source) -> int:
    """Count the rows whose cell in the column of weights is missing."""
    weight = source.schema.weight
    return 0 if weight is None else int(np.isnan(open_rows(source).values(weight)).sum())


def _weighted(source: Source) -> Source:
    """Give the table the chosen weights as its own, which Orange's widgets know."""
    weighting = source.weighting
    if weighting.column is None:
        return source
    data = source.data.copy()
    with data.unlocked_reference():
        data.W = open_rows(source).weights.copy()
    return MemorySource.of(data, source.schema)


def _listed(values: Collection | Value) -> tuple:
    return (values,) if isinstance(values, str | int | float) else tuple(values)


def _lists(lists: Mapping[str, Collection] | None) -> dict[str, tuple]:
    return {name: _listed(values) for name, values in (lists or {}).items()}
