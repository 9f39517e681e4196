"""What sets a group apart, and which two groups are most alike."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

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
from .words import Fraction, quoted

_LEAST_GAP, _ALIKE_GAP = 0.04, 0.15  # between two shares
_MOST_GROUPS, _MOST_TRAITS, _MOST_BARS = 12, 10, 6
RESTATING = 0.3  # what a finding is worth if it only says the same thing in another column
_MINOR = 0.7  # and if it is of one item among many, a finer column than another, or a likeness
_LONGEST_TITLE, _LONGEST_NAME = 120, 60  # characters
_NEXT_TO_NONE = 0.005  # of the rows
_FEWEST = 10  # rows, for a bar that the sentence is not about


def worth_of(here: float, elsewhere: float, size: float) -> float:
    """Give the gap between two shares, marked down if the first is of a small `size` of all rows.

    A gap that leaves hardly any exception is more likely a definition than a finding.
    """
    gap = here - elsewhere
    return float(gap * (4 * size * (1 - size)) ** 0.25 * (RESTATING if gap > 0.95 else 1))


def contrast(lead: str, outcome: str, here: Fraction, elsewhere: Fraction) -> str:
    """Give the sentence that sets the share of some rows against that of the others."""
    opening = f"Where {lead}" if lead else f"Among {SELECTED}"
    return f"{opening}, {outcome} in {here.of('of the rows')}, against {elsewhere.of('elsewhere')}."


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
                    break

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
        if not np.any(comparison.p_values <= self._level):
            return []
        return [
            with_column(self._model, own)
            for own in traits_of(comparison)
            if comparison.p_values[list(own.values)].min() <= self._level
            and own.here - own.elsewhere >= _LEAST_GAP
            and not self._is_regrouping(own.values[0])
        ]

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
        worth = worth_of(trait.here, trait.elsewhere, min(sizes))
        own = self._subject.column
        worth *= RESTATING if self._may_restate(comparison, trait, column, groups) else 1
        worth *= _MINOR if column.name in self._redundant else 1
        worth *= RESTATING if kind == DIFFERENCE and self._is_outdone(trait) else 1
        worth *= _MINOR ** ((kind == ALIKE) + bool(self._words.question(own.name)))
        make = partial(self._statement, kind, trait, column, groups)
        return Candidate(kind, worth, frozenset([*self._subject.names, column.name]), make)

    def _is_outdone(self, trait: Trait) -> bool:
        """Tell whether a trait is commoner still in another group, of which it is better told."""
        model = self._model
        known = model.attributes.known(model.counts)[:, trait.values[0]]
        shares = model.counts[:, list(trait.values)].sum(axis=1) / np.where(
            known > 0, known, np.inf
        )
        is_ample = model.tally.n_rows >= 3 * _FEWEST
        return bool(np.any(is_ample & (shares > trait.here + 1e-4)))

    def _may_restate(
        self, comparison: Comparison, trait: Trait, column: Column, groups: Sequence[str]
    ) -> bool:
        """Tell whether a trait probably follows from how the columns were made."""
        own = self._subject.column
        label = column.labels[comparison.attributes.code[trait.values[0]]]
        is_battery = own.is_scale and len(set(own.labels) & set(column.labels)) > 2
        is_evasive = (column.is_scale and is_off_scale(label)) or (
            own.is_scale and any(map(is_off_scale, groups))
        )
        # So it is that every husband is married, and that no woman is one.
        misses = (
            (1 - trait.here, comparison.first.n_rows),
            (trait.elsewhere, comparison.second.n_rows),
        )
        is_law = not column.variable.is_continuous and any(
            share <= _NEXT_TO_NONE and rows * _NEXT_TO_NONE >= 1 for share, rows in misses
        )
        is_item = label in groups or self._words.are_items(own.name, column.name)
        return is_battery or is_evasive or is_law or is_item

    def _title(self, code: int, trait: Trait, column: Column) -> str:
        """A high rank may be a bad one, so the item of a question is never called high or low."""
        words, attributes, value = self._words, self._model.attributes, trait.values[0]
        said = words.plain.text(trait.words)
        if column.variable.is_continuous:
            said = words.plain.text(trait.condition) if words.question(column.name) else said
        elif column.name.endswith("?") and not isinstance(column, SetColumn):
            said = words.label(column, attributes.code[value])
        return f"{self._subject.heading(code)} goes with {said}"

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
        name = words.name(subject.column.name)
        if kind == DIFFERENCE:
            lead = subject.clause_of(codes[0])
            title = self._title(codes[0], trait, column)
            sentence = contrast(lead, outcome, shares[0], elsewhere)
        else:
            one, other = (quoted(subject.label(code)) for code in codes)
            lead, short = f"{name} is {one} or {other}", words.plain.name(subject.column.name)
            title = f"By {quoted(short)}, the groups {one} and {other} are the most alike"
            sentence = (
                f"Of the groups of {name}, {one} and {other} are the most alike: {outcome} in "
                f"{shares[0].of()} and {shares[1].of()} of their rows, "
                f"against {elsewhere.of('elsewhere')}."
            )
        if len(title) > _LONGEST_TITLE:
            title = " and ".join(map(words.plain.name, (*subject.names, column.name)))
        return Statement(
            kind,
            f"{kind}: {' or '.join(map(subject.key, codes))}: {trait.condition}",
            title,
            sentence,
            (*subject.names, column.name),
            inside & has,
            f"{lead} and {outcome}" if lead else outcome,
            self._bars(outcome, has, known, codes),
            (inside, has),
        )

    def _bars(self, outcome: str, has: Mask, known: Mask, marked: Sequence[int]) -> Bars:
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
        return Bars(f"Share of rows in which {outcome}{by}", tuple(bars))
