"""What sets a group apart, and which two groups are most alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import filterfalse, starmap

import numpy as np
from scipy.stats import rankdata

from ..categories import CategoryModel, Comparison
from ..categories.groupwords import with_column
from ..categories.naming import is_yes_no
from ..categories.plainwords import Trait, traits_of
from ..columns import Column, SetColumn
from ..columns.arrays import Mask
from ..columns.descriptions import SELECTED
from ..columns.reading.scales import is_off_scale
from ..columns.relations import relations_of
from ..progress import check_in
from .statement import ALIKE, DIFFERENCE, Bars, Candidate, Statement
from .subjects import Subject
from .words import Clause, Fraction, capitalised, quoted

_LEAST_GAP, _ALIKE_GAP = 0.04, 0.15  # between two shares
_MOST_GROUPS, _MOST_TRAITS, _MOST_BARS = 12, 10, 6
RESTATING = 0.3  # what a finding is worth if it only says the same thing in another column
#: And if it is of one item among many, a finer column, a middle step, a lack or a likeness.
_MINOR = 0.7
_LONGEST_TITLE, _LONGEST_NAME = 130, 60  # characters
_NEXT_TO_NONE = 0.005  # of the rows
_CAUTION = "There is not a single exception, so this may come from how the data was recorded."
_FEWEST = 10  # rows, for a bar that the sentence is not about, and for a trait that is not common
_COMMON = 0.25  # of a group


def worth_of(here: float, elsewhere: float, size: float) -> float:
    """Give the gap between two shares, marked down if the first is of a small `size` of all rows.

    A gap that leaves hardly any exception is more likely a definition than a finding.
    """
    gap = here - elsewhere
    return float(gap * (4 * size * (1 - size)) ** 0.25 * (RESTATING if gap > 0.95 else 1))


def _has_no_exception(here: Fraction, elsewhere: Fraction) -> bool:
    is_perfect = here.count == here.base or not elsewhere.count
    return is_perfect and min(here.count, elsewhere.base) * _NEXT_TO_NONE >= 1


def contrast(lead: Clause, outcome: Clause, here: Fraction, elsewhere: Fraction) -> str:
    """Give the sentence that sets the share of some rows against that of the others."""
    opening = f"Where {lead}" if lead else f"Among {SELECTED}"
    rows, others = "of the rows", "elsewhere"
    if lead.action:
        opening, rows, others = f"Among those who {lead.action}", "of them", "of the others"
    if outcome.action:
        return f"{opening}, {here.of()} {outcome.action}, against {elsewhere.of('of the others')}."
    return f"{opening}, {outcome} in {here.of(rows)}, against {elsewhere.of(others)}."


class Contrasts:
    """The findings about one subject whose adjusted p-values stay below `level` in all."""

    def __init__(self, subject: Subject, level: float) -> None:
        self._subject, self._words = subject, subject.words
        self._model = model = CategoryModel(
            subject.source, subject.column.name, None, skip_obvious=True, small_last=True
        )
        groups = model.by_size(model.names)[:_MOST_GROUPS]
        if subject.clause is not None:
            groups = [own for own in groups if own == subject.column.labels[1]]
        self._groups, self._level = groups, level / (len(groups) + 1)
        names = [own.name for own in model.attributes.columns]
        self._redundant = relations_of(subject.source).redundant(names)
        self._total = subject.source.sizes()[0]
        #: The number of values that were compared.
        self.tried = len(groups) * len(model.attributes)

    def candidates(self) -> Iterator[Candidate]:
        for group in self._groups if len(self._model.names) > 1 else ():
            check_in()
            comparison = self._model.compare([group])
            for trait in self._traits(comparison)[:_MOST_TRAITS]:
                yield self._candidate(DIFFERENCE, comparison, trait, [group])
        if pair := self._closest():
            both, apart = self._model.compare(pair), self._model.compare(pair[:1], pair[1:])
            for trait in self._traits(both)[:_MOST_TRAITS]:
                shares = [
                    own.shares[list(trait.values)].sum() for own in (apart.first, apart.second)
                ]
                if min(shares) - trait.elsewhere >= max(_ALIKE_GAP, 2 * np.ptp(shares)):
                    yield self._candidate(ALIKE, both, trait, pair)

    def _closest(self) -> list[str]:
        """Give the two most alike groups, unless they are only neighbours on a scale."""
        model = self._model
        placed = np.flatnonzero(~model.is_small)
        if len(placed) < 3 or self._subject.column.is_scale or not len(model.attributes):
            return []
        distances = np.array(model.distances())[np.ix_(placed, placed)]
        np.fill_diagonal(distances, np.inf)
        ends = np.unravel_index(distances.argmin(), distances.shape)
        return model.by_size(model.names[placed[at]] for at in ends)

    def _traits(self, comparison: Comparison) -> list[Trait]:
        """Multiplied by its rank, a false discovery rate is at least Bonferroni's p-value.

        So a strong finding does not lower the bar for the others.
        """
        ranks = rankdata(comparison.p_values, "max", nan_policy="omit")
        is_sure = comparison.p_values * ranks <= self._level
        return [
            with_column(self._model, own)
            for own in (traits_of(comparison) if is_sure.any() else ())
            if is_sure[list(own.values)].any() and self._matters(own, comparison.first.n_rows)
        ]

    def _matters(self, trait: Trait, group_rows: float) -> bool:
        """Tell whether a trait is large enough to tell, and is not plainly a definition."""
        value = trait.values[0]
        is_always_absent = self._model.attributes.negated[value] and trait.here > 1 - _NEXT_TO_NONE
        return (
            trait.here - trait.elsewhere >= _LEAST_GAP
            and (trait.here >= _COMMON or trait.here * group_rows >= _FEWEST)
            and not (is_always_absent or self._is_regrouping(value))
        )

    def _is_regrouping(self, value: int) -> bool:
        """Tell whether a value's column only merges the groups, or only divides them."""
        attributes = self._model.attributes
        column = attributes.columns[attributes.column[value]]
        if column.variable.is_continuous or isinstance(column, SetColumn) or is_yes_no(column):
            return False
        occurs = self._model.counts[:, attributes.attribute == attributes.attribute[value]] > 0
        return bool(min(occurs.sum(axis=0).max(), occurs.sum(axis=1).max()) == 1)

    def _candidate(
        self, kind: str, comparison: Comparison, trait: Trait, groups: Sequence[str]
    ) -> Candidate:
        attributes, value = self._model.attributes, trait.values[0]
        column = attributes.columns[attributes.column[value]]
        sizes = [side.known[value] / self._total for side in (comparison.first, comparison.second)]
        restating = (
            self._may_restate(comparison, trait, column, groups),
            self._is_outdone(trait, groups),
            kind == ALIKE and len(self._model.names) == 3,  # which only says that the third differs
        )
        minor = (
            kind == ALIKE,
            column.name in self._redundant,
            bool(attributes.negated[value]),
            bool(self._words.questions.of(self._subject.column.name)),
            self._is_midway(groups[0]),
        )
        worth = worth_of(trait.here, trait.elsewhere, min(sizes))
        worth *= RESTATING ** sum(restating) * _MINOR ** sum(minor)
        make = partial(self._statement, kind, trait, column, groups)
        return Candidate(kind, worth, frozenset([*self._subject.names, column.name]), make)

    def _is_midway(self, group: str) -> bool:
        """Tell whether a group is a step of a scale, and at neither end of it."""
        column = self._subject.column
        return column.is_scale and group in [*filterfalse(is_off_scale, column.labels)][1:-1]

    def _is_outdone(self, trait: Trait, groups: Sequence[str]) -> bool:
        """Tell whether a trait is commoner still in another group, of which it is better told."""
        model = self._model
        known = model.attributes.known(model.counts)[:, trait.values[0]]
        shares = model.counts[:, list(trait.values)].sum(axis=1) / np.where(
            known > 0, known, np.inf
        )
        is_ample = model.tally.n_rows >= 3 * _FEWEST
        is_told = np.isin(model.names, groups)
        return bool(np.any(is_ample & (shares > shares[is_told].max() + 1e-4)))

    def _may_restate(
        self, comparison: Comparison, trait: Trait, column: Column, groups: Sequence[str]
    ) -> bool:
        """Tell whether a trait probably follows from how the columns were made."""
        own = self._subject.column
        label = column.labels[comparison.attributes.code[trait.values[0]]]
        is_battery = own.is_scale and len(set(own.labels) & set(column.labels)) > 2
        labels = (column, label), *((own, group) for group in groups)
        is_evasive = any(starmap(self._words.is_evasive, labels))
        # So it is that every husband is married, and that no woman is one.
        misses = (
            (1 - trait.here, comparison.first.n_rows),
            (trait.elsewhere, comparison.second.n_rows),
        )
        is_law = not column.variable.is_continuous and any(
            share <= _NEXT_TO_NONE and rows * _NEXT_TO_NONE >= 1 for share, rows in misses
        )
        is_item = label in groups or self._words.questions.are_items(own.name, column.name)
        return is_battery or is_evasive or is_law or is_item

    def _in_title(self, trait: Trait, column: Column, outcome: Clause) -> str:
        """A high number may be a bad mark, so an item of a question is never called high."""
        words, code = self._words, self._model.attributes.code[trait.values[0]]
        if outcome.heading:
            return outcome.heading
        if column.variable.is_continuous:
            return words.plain.text(
                trait.condition if words.questions.of(column.name) else trait.words
            )
        if isinstance(column, SetColumn):
            is_negated = self._model.attributes.negated[trait.values[0]]
            return f"{'the absence of ' if is_negated else ''}{words.label(column, code)}"
        return words.plain.text(trait.words) if is_yes_no(column) else words.label(column, code)

    def _statement(
        self, kind: str, trait: Trait, column: Column, groups: Sequence[str]
    ) -> Statement:
        subject, words, attributes = self._subject, self._words, self._model.attributes
        value = trait.values[0]
        has = attributes.select(subject.source, trait.values).mask()
        known = attributes.known_rows(subject.source, value).mask()
        known &= subject.codes < len(subject.column.labels)
        if len(trait.values) > 1:
            outcome = words.condition(column.name, trait.condition)
        else:
            outcome = words.value(column, attributes.code[value], attributes.negated[value])
        codes = [subject.column.labels.index(own) for own in groups]
        inside = np.isin(subject.codes, codes)
        shares = [words.fraction(has, known & (subject.codes == code)) for code in codes]
        elsewhere = words.fraction(has, known & ~inside)
        name, heading = words.name(subject.column.name), words.heading(subject.column.name)
        if kind == DIFFERENCE:
            lead = subject.clause_of(codes[0])
            title = (
                f"{subject.heading(codes[0])} goes with {self._in_title(trait, column, outcome)}"
            )
            shorter = f"{subject.short or heading} goes with {words.heading(column.name)}"
            sentence = contrast(lead, outcome, shares[0], elsewhere)
        else:
            one, other = (quoted(subject.label(code)) for code in codes)
            lead = Clause(f"{words.cell(subject.column.name)} is {one} or {other}")
            title = f"{one} and {other} are the most alike groups of {heading}"
            shorter = f"Two groups of {heading} are alike"
            both = f"{shares[0].of()} and {shares[1].of()}"
            if outcome.action:
                figures = (
                    f"{both} of them {outcome.action}, against {elsewhere.of('of the others')}"
                )
            else:
                figures = f"{outcome} in {both} of their rows, against {elsewhere.of('elsewhere')}"
            sentence = f"Of the groups of {name}, {one} and {other} are the most alike: {figures}."
        return Statement(
            kind,
            f"{kind}: {' or '.join(map(subject.key, codes))}: {trait.condition}",
            title if len(title) <= _LONGEST_TITLE else min(title, shorter, key=len),
            sentence,
            (*subject.names, column.name),
            inside & has,
            f"{lead} and {outcome}" if lead else outcome.text,
            self._bars(outcome, has, known, codes),
            (inside, has),
            (_CAUTION,) if _has_no_exception(shares[0], elsewhere) else (),
        )

    def _bars(self, outcome: Clause, has: Mask, known: Mask, marked: Sequence[int]) -> Bars:
        """Give the marked and the largest groups, and the others as one."""
        subject, fraction = self._subject, partial(self._words.fraction, has)
        weights = subject.source.powered(0).weights[known]
        sizes = np.bincount(subject.codes[known], weights, len(subject.column.labels))
        ranked = sorted(np.flatnonzero(sizes), key=lambda own: (own not in marked, -sizes[own]))
        shown = [own for own in ranked if own in marked or sizes[own] >= _FEWEST]
        shown = shown if len(ranked) <= _MOST_BARS else shown[: _MOST_BARS - 1]
        shares = {code: fraction(known & (subject.codes == code)) for code in shown}
        shown.sort(key=None if subject.column.is_scale else lambda own: -shares[own].share)
        bars = [shares[code].as_bar(subject.label(code), code in marked) for code in shown]
        if (rest := fraction(known & ~np.isin(subject.codes, shown))).base >= _FEWEST:
            bars.append(rest.as_bar("the others", False))
        name = quoted(self._words.plain.name(subject.column.name))
        by = f", by {name}" if subject.clause is None and len(name) <= _LONGEST_NAME else ""
        return Bars(capitalised(outcome.share) + by, tuple(bars))
