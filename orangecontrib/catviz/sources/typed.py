"""Giving the columns of text the types that the reading finds in them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from Orange.data import ContinuousVariable, DiscreteVariable, Table, Variable
from Orange.misc.collections import natural_sorted

from ..columns.memory.census import MemoryCensus
from ..columns.reading.colorwords import named_colors
from ..columns.reading.field import Change, Field, quoted
from ..columns.reading.hints import CATEGORIES, DATE, NUMBER, Hint, with_hint
from ..columns.reading.kinds import read_column
from ..columns.reading.profile import MISSING_MARKS, Profile
from ..columns.sql.census import SqlCensus
from ..columns.sql.relation import Key, as_values
from ..columns.sql.tables import CountedTable
from ..progress import check_in
from .options import Log, Question
from .plain import decimal_mark
from .stored import domain_of

_MOST_VALUES = 1_000  # of a categorical variable; more stay text, which our widgets take as well
_LISTED = 1_000_000  # rows; finding all the values of a larger table would hold up its pictures
_JUDGED = 20_000  # rows
_DATE_WORDS = set("date day time timestamp datum fecha data jour tag".split())
_SERIALS = 10_000, 60_000  # from 1927 to 2064
_EITHER_ORDER = re.compile(r"\d\d?[-/.] ?\d\d?[-/.]")


def in_memory(stored: CountedTable, order: Sequence[str], settled: Hint, log: Log) -> Table:
    """Fetch all rows. `settled` has what is known of decimal marks and the order in dates."""
    raw = SqlCensus(stored).relation.first(len(stored))
    census = MemoryCensus(raw)
    profiles = [Profile(own, census) for own in raw.domain.metas]
    fields = dict(zip(raw.domain.metas, _fields(profiles, settled, log), strict=True))
    by_name = {own.name: own for own in profiles}
    columns: dict[Variable, np.ndarray] = {}
    for variable in (raw.domain[name] for name in order):
        check_in()
        cells, field = raw.get_column(variable), fields.get(variable)
        if field is None:
            columns[_copy(variable, cells)] = cells
            if _may_be_serial_dates(Profile(variable, census), cells):
                log.notes.append(
                    f"'{variable.name}' may hold dates as a spreadsheet counts them. "
                    "If so, right-click it in any widget and read it as dates."
                )
        elif field.kind in (NUMBER, DATE) and _question(field) is None:
            values = field.variable.compute_value(raw)
            columns[_copy(field.variable, values)] = values
        else:
            own = _text_variable(field, by_name[variable.name].labels)
            columns[own] = as_values(own, cells)
    domain = domain_of(list(columns))
    features, metas = domain.attributes, domain.metas
    x, texts = np.empty((len(raw), len(features))), np.empty((len(raw), len(metas)), dtype=object)
    for array, variables in ((x, features), (texts, metas)):
        for at, variable in enumerate(variables):
            array[:, at] = columns[variable]
    if (infinite := np.isinf(x)).any():
        names = [features[at].name for at in np.flatnonzero(infinite.any(axis=0))]
        log.notes.append(f"Read infinite values in {quoted(names)} as missing.")
        x[infinite] = np.nan
    return Table.from_numpy(domain, x, metas=texts)


def in_place(stored: CountedTable, order: Sequence[str], settled: Hint) -> CountedTable:
    """Judge the text on a sample. What is no category is converted by whoever reads it."""
    relation, texts = SqlCensus(stored).relation, stored.domain.metas
    sample = relation.glimpse(_JUDGED, len(stored))[0]
    census = MemoryCensus(sample)
    fields = {own: read_column(Profile(own, census), settled) for own in texts}
    labels: dict[Variable, list[str] | None] = dict.fromkeys(texts)
    if len(stored) <= _LISTED:
        grouped = [own for own in texts if _is_categorical(fields[own])]
        keys = [Key(relation.cell(own), False) for own in grouped]
        for variable, groups in zip(grouped, relation.grouped(keys), strict=True):
            labels[variable] = [own for own in groups.keys if own and own not in MISSING_MARKS]
    variables = []
    for variable in (stored.domain[name] for name in order):
        variables.append(variable)
        if variable in fields:
            own = _text_variable(fields[variable], labels[variable])
            if fields[variable].kind in (NUMBER, DATE):
                own = with_hint(own, settled)
            own.to_sql, variables[-1] = variable.to_sql, own
    table = CountedTable.of(stored, len(stored))
    table.domain = domain_of(variables)
    return table


def _may_be_serial_dates(profile: Profile, values: np.ndarray) -> bool:
    if profile.variable.is_time or not _DATE_WORDS.intersection(profile.words):
        return False
    return bool(
        _SERIALS[0]
        < np.fmin.reduce(values, initial=np.inf)
        <= np.fmax.reduce(values, initial=0)
        < _SERIALS[1]
    )


def _fields(profiles: Sequence[Profile], settled: Hint, log: Log) -> list[Field]:
    """Read each column. One that cannot tell its order of day and month follows the others."""
    hint = Hint(missing=(), day_first=settled.day_first)  # codes are for the widgets to point out
    fields = [read_column(own, hint) for own in profiles]
    orders = {
        field.hint.day_first
        for field, profile in zip(fields, profiles, strict=True)
        if field.kind == DATE and any(map(_EITHER_ORDER.match, profile.judged))
    }
    if len(orders) == 1:
        log.guesses["day_first"] = day_first = orders.pop()
        hint = replace(hint, day_first=day_first)
    hint = replace(hint, decimal=settled.decimal)
    changes: dict[Change, list[str]] = defaultdict(list)
    for at, profile in enumerate(profiles):
        check_in()
        field = fields[at]
        if _question(field) or _fits_mark(field, profile, settled.decimal):
            field = fields[at] = read_column(profile, hint)
        if question := _question(field):
            log.questions.append(question)
        elif field.kind in (NUMBER, DATE):
            for change in (own for own in field.changes if own.is_about_values):
                changes[change].append(field.name)
            if field.kind == DATE and any(map(_EITHER_ORDER.match, profile.judged)):
                first = "day" if field.hint.day_first else "month"
                changes[Change("the dates in", f"with the {first} first")].append(field.name)
        elif "NA" in profile.census.tally(profile.variable).values[:_MOST_VALUES]:
            changes[Change("'NA' in", "as missing")].append(field.name)
    log.notes += [f"Read {own.before} {quoted(changes[own])} {own.after}." for own in changes]
    return fields


def _fits_mark(field: Field, profile: Profile, decimal: str | None) -> bool:
    """Tell whether numbers that were read with the other mark make sense with the file's too."""
    is_other = field.kind == NUMBER and decimal not in (None, field.hint.decimal)
    return is_other and decimal_mark(profile.judged) in (None, decimal)


def _question(field: Field) -> Question | None:
    for option in ("day_first", "decimal") if field.doubt else ():
        assert field.doubt is not None
        answers = tuple((label, getattr(hint, option)) for label, hint in field.doubt.answers)
        if all(value is not None for _, value in answers):
            return Question(field.doubt.text, option, answers)
    return None


def _is_categorical(field: Field) -> bool:
    return field.kind == CATEGORIES and field.repeats and _question(field) is None


def _text_variable(field: Field, labels: Sequence[str] | None) -> Variable:
    """Keep the texts as they are written, so that the widgets can say what they make of them."""
    text = type(field.stored[0])(field.name)
    if not _is_categorical(field):
        return text
    if labels is None or len(labels) > _MOST_VALUES:
        return with_hint(text, Hint(CATEGORIES))
    variable = DiscreteVariable(field.name, natural_sorted(sorted(labels)))
    if colors := named_colors(variable.values):  # so that Orange's own widgets use them too
        variable.attributes["colors"] = colors
    return variable


def _copy(variable: Variable, values: np.ndarray) -> Variable:
    """Make a variable that depends on no other, and prints as many decimals as the values have."""
    if variable.is_time:
        has_time = variable.have_time and bool(np.any(values % 86_400 > 0))
        copy = type(variable)(variable.name, have_date=1, have_time=int(has_time))
        copy.timezone = variable.timezone
        return copy
    some = values[:: len(values) // _JUDGED + 1]
    some = some[np.abs(some) < 1e15]
    exact = (count for count in range(7) if np.array_equal(some.round(count), some))
    return ContinuousVariable(variable.name, next(exact, None))
