"""The rules whose conditions say more together than each does alone."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import combinations, permutations, starmap

import numpy as np

from ..columns import MemorySource
from ..columns.arrays import Mask
from ..columns.opening import share
from ..fisher import fisher
from ..progress import Progress
from ..rules.conditions import Condition, Exceeds, Flag, Has
from ..rules.learner import ELEM2Learner
from ..rules.questions import ask
from ..rules.rule import Rule
from ..wording import joined
from .contrasts import RESTATING, contrast, worth_of
from .statement import RULE, Bars, Candidate, Statement
from .subjects import Subject
from .ties import Ties
from .words import EXCLUDES, INCLUDES, Clause, capitalised, quoted

_LONGEST, _MOST_CHARACTERS, _MOST_CLASSES = 3, 70, 12
_GAIN, _FEWEST = 0.1, 20  # in accuracy, over any one condition; and the rows that it covers
_CONDITIONS = 20  # that the search may be taken to try for each column


def rule_candidates(
    subject: Subject, ties: Ties, level: float, progress: Progress
) -> Iterator[Candidate]:
    """A rule must pass Fisher's test at `level`, divided among all rules of its length."""
    source = subject.source
    if len(subject.column.labels) > _MOST_CLASSES:
        return
    if subject.clause is None:
        source = ask(source, subject.question, None, skip_obvious=True).source
    if not source.schema.features:
        return
    held = share(source)  # which lets the learner find it read already
    learner = ELEM2Learner(max_length=_LONGEST, reading=source.schema.reading)
    for rule in learner(held.source.data, progress).rules:
        is_wanted = subject.clause is None or rule.code == 1
        if not (is_wanted and len(rule.conditions) > 1 and rule.target in subject.column.labels):
            continue
        clauses = [_clause(subject, own) for own in rule.conditions]
        is_listing = any(
            len(clause.text) - len(subject.words.cell(own.variable.name)) > _MOST_CHARACTERS
            for own, clause in zip(rule.conditions, clauses, strict=True)
        )
        names = {own.variable.name for own in rule.conditions}
        is_listing |= sum(len(own.text) for own in clauses) > _LONGEST * _MOST_CHARACTERS
        is_circular = any(starmap(ties.are_tied, permutations(names, 2)))
        tried = float(_CONDITIONS * len(source.schema.features)) ** len(rule.conditions)
        if not (is_listing or is_circular) and (
            found := _candidate(subject, source, rule, clauses, level / tried)
        ):
            yield found


def _clause(subject: Subject, condition: Condition) -> Clause:
    words, name = subject.words, condition.variable.name
    if isinstance(condition, Has):
        return words.member(name, condition.member, condition.negated)
    if isinstance(condition, Exceeds):
        words_for = ("after", "not after") if condition.variable.is_time else ("over", "at most")
        relation = words_for[condition.negated]
        return Clause(f"{words.cell(name)} is {relation} {words.cell(condition.other.name)}")
    return words.condition(name, str(condition))


def _premise(subject: Subject, rule: Rule, clauses: list[Clause]) -> Clause:
    """Join the conditions, and name a set only once for all that is asked of it."""
    parts: list[str] = []
    sets: dict[str, list[Has]] = {}
    for condition, clause in zip(rule.conditions, clauses, strict=True):
        if isinstance(condition, Has):
            sets.setdefault(condition.variable.name, []).append(condition)
        else:
            parts.append(clause.text)
    for name, asked in sets.items():
        has, lacks = (
            [quoted(own.member) for own in asked if own.negated == no] for no in (False, True)
        )
        said = f"{INCLUDES} {joined(has)}" if has else f"{EXCLUDES} {joined(lacks, 'or')}"
        said += f" but not {joined(lacks, 'or')}" if has and lacks else ""
        parts.append(f"{subject.words.cell(name)} {said}")
    return Clause(joined(parts))


def _is_known(condition: Condition, source: MemorySource) -> Mask:
    if isinstance(condition, Flag):
        return condition.is_known(source)
    return ~np.isnan(source.values(condition.variable))


def _candidate(
    subject: Subject, source: MemorySource, rule: Rule, clauses: list[Clause], level: float
) -> Candidate | None:
    words, code = subject.words, subject.column.labels.index(rule.target)
    has, known = subject.codes == code, subject.codes < len(subject.column.labels)
    for condition in rule.conditions:
        known = known & _is_known(condition, source)
    holding = [own.holds(source) & known for own in rule.conditions]
    covered = np.logical_and.reduce(holding)
    here, elsewhere = (words.fraction(has, own) for own in (covered, known & ~covered))
    alone = [words.fraction(has, own) for own in holding]
    pairs = [words.fraction(has, a & b) for a, b in combinations(holding, 2) if holding[2:]]
    cells = [own & side for own in (covered, known & ~covered) for side in (has, ~has)]
    p_value = fisher(*(np.array([source.effective_weights @ own]) for own in cells))[0]
    if (
        p_value > level
        or here.base < _FEWEST
        or here.share < max(own.share for own in (*alone, elsewhere)) + _GAIN
        or any(here.share < own.share + _GAIN / 2 for own in pairs)
    ):
        return None

    outcome = subject.clause_of(code) or Clause("the row is a selected one")
    names = [own.variable.name for own in rule.conditions]
    names += [own.other.name for own in rule.conditions if isinstance(own, Exceeds)]
    lead = joined(map(words.heading, dict.fromkeys(names)))
    lead = lead if len(set(names)) > 1 and len(lead) <= _MOST_CHARACTERS else "Several things"
    labels = (
        (own.answer if isinstance(condition, Has) else own.short_action) or own.text
        for condition, own in zip(rule.conditions, clauses, strict=True)
    )
    bars = [part.as_bar(label, False) for label, part in zip(labels, alone, strict=True)]
    bars.append(here.as_bar("both together" if len(clauses) == 2 else "all three together", True))
    bars.append(elsewhere.as_bar("all other rows", False))
    statement = partial(
        Statement,
        RULE,
        f"{RULE}: {rule.text}",
        f"{lead} together point to {subject.heading(code)}",
        contrast(_premise(subject, rule, clauses), outcome, here, elsewhere),
        tuple(dict.fromkeys([*subject.names, *names])),
        covered & has,
        joined(map(str, [*clauses, outcome])),
        Bars(capitalised(outcome.share), tuple(bars)),
        (has, covered),
    )
    size = words.fraction(covered, np.ones(len(source), dtype=bool)).share
    worth = worth_of(here.share, elsewhere.share, size)
    if any(rule.target in getattr(own, "allowed", ()) for own in rule.conditions):
        worth *= RESTATING  # as when a trip that ends in a town also began there
    return Candidate(RULE, worth, frozenset([*subject.names, *names]), statement)
