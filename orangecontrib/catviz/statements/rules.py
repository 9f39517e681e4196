"""The rules whose conditions say more together than each does alone."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..columns import MemorySource
from ..columns.arrays import Mask
from ..columns.opening import share
from ..columns.relations import relations_of
from ..fisher import fisher
from ..progress import Progress
from ..rules.conditions import Condition, Exceeds, Flag, Has
from ..rules.learner import ELEM2Learner
from ..rules.questions import ask
from ..rules.rule import Rule
from .contrasts import contrast, worth_of
from .statement import RULE, Bars, Candidate, Statement
from .subjects import Subject
from .words import joined, quoted

_LONGEST, _MOST_CHARACTERS, _MOST_CLASSES = 3, 70, 12
_GAIN, _FEWEST = 0.1, 20  # in accuracy, over any one condition; and the rows that it covers
_CONDITIONS = 20  # that the search may be taken to try for each column


def rule_candidates(subject: Subject, level: float, progress: Progress) -> Iterator[Candidate]:
    """A rule must pass Fisher's test at `level`, divided among all rules of its length."""
    source = subject.source
    if len(subject.column.labels) > _MOST_CLASSES:
        return
    if subject.clause is None:
        source = ask(source, subject.question, None, skip_obvious=True).source
    if not source.schema.features:
        return
    relations = relations_of(source)
    held = share(source)  # which lets the learner find it read already
    learner = ELEM2Learner(max_length=_LONGEST, reading=source.schema.reading)
    for rule in learner(held.source.data, progress).rules:
        is_wanted = subject.clause is None or rule.code == 1
        if not (is_wanted and len(rule.conditions) > 1 and rule.target in subject.column.labels):
            continue
        clauses = [_clause(subject, own) for own in rule.conditions]
        is_listing = any(
            len(clause) - len(subject.words.name(own.variable.name)) > _MOST_CHARACTERS
            for own, clause in zip(rule.conditions, clauses, strict=True)
        )
        names = {own.variable.name for own in rule.conditions}
        is_circular = any(names & set(relations.obvious([name])) for name in names)
        tried = float(_CONDITIONS * len(source.schema.features)) ** len(rule.conditions)
        if not (is_listing or is_circular) and (
            found := _candidate(subject, source, rule, clauses, level / tried)
        ):
            yield found


def _clause(subject: Subject, condition: Condition) -> str:
    return subject.words.condition(condition.variable.name, str(condition))


def _premise(subject: Subject, rule: Rule, clauses: list[str]) -> str:
    """Join the conditions, and name a set only once for all that is asked of it."""
    parts: dict[object, str] = {}
    for condition, clause in zip(rule.conditions, clauses, strict=True):
        key = condition.variable if isinstance(condition, Has) else condition
        rest = clause.removeprefix(subject.words.name(condition.variable.name))
        parts[key] = f"{parts[key]} and{rest}" if key in parts else clause
    return joined(parts.values())


def _is_known(condition: Condition, source: MemorySource) -> Mask:
    if isinstance(condition, Flag):
        return condition.is_known(source)
    return ~np.isnan(source.values(condition.variable))


def _candidate(
    subject: Subject, source: MemorySource, rule: Rule, clauses: list[str], level: float
) -> Candidate | None:
    words, code = subject.words, subject.column.labels.index(rule.target)
    has, known = subject.codes == code, subject.codes < len(subject.column.labels)
    for condition in rule.conditions:
        known = known & _is_known(condition, source)
    holding = [own.holds(source) & known for own in rule.conditions]
    covered = np.logical_and.reduce(holding)
    here, elsewhere = (words.fraction(has, own) for own in (covered, known & ~covered))
    alone = [words.fraction(has, own) for own in holding]
    cells = [own & side for own in (covered, known & ~covered) for side in (has, ~has)]
    p_value = fisher(*(np.array([source.effective_weights @ own]) for own in cells))[0]
    if (
        p_value > level
        or here.base < _FEWEST
        or here.share < max(own.share for own in (*alone, elsewhere)) + _GAIN
    ):
        return None

    outcome = subject.clause_of(code) or "the row is a selected one"
    names = [own.variable.name for own in rule.conditions]
    names += [own.other.name for own in rule.conditions if isinstance(own, Exceeds)]
    lead = joined(quoted(words.plain.name(own)) for own in dict.fromkeys(names))
    lead = lead if len(set(names)) > 1 and len(lead) <= _MOST_CHARACTERS else "Several things"
    goal = subject.heading(code)
    if any(subject.label(code) in clause for clause in clauses) and subject.clause is None:
        goal = f"{words.plain.name(subject.column.name)}: {subject.label(code)}"
    shares = {
        "both" if len(clauses) == 2 else "all three": here,
        **dict(zip(clauses, alone, strict=True)),
        "all rows": words.fraction(has, known),
    }
    bars = (own.as_bar(text, not at) for at, (text, own) in enumerate(shares.items()))
    statement = partial(
        Statement,
        RULE,
        f"{RULE}: {rule.text}",
        f"{lead} together point to {goal}",
        contrast(_premise(subject, rule, clauses), outcome, here, elsewhere),
        tuple(dict.fromkeys([*subject.names, *names])),
        covered & has,
        joined([*clauses, outcome]),
        Bars(f"Share of rows in which {outcome}", tuple(bars)),
        (has, covered),
    )
    size = words.fraction(covered, np.ones(len(source), dtype=bool)).share
    worth = worth_of(here.share, elsewhere.share, size)
    return Candidate(RULE, worth, frozenset([*subject.names, *names]), statement)
