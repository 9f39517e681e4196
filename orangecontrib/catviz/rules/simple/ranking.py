"""The default learner's rules for a table, in words and with their figures from all its rows."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...columns import MemorySource
from ...progress import Progress, stage
from ..model import Curve, VotingModel
from ..ranking import Ranking, fold_count
from ..rule import Limits, Rule
from .binned import Binned, joined
from .evidence import beats_chance
from .reading import read_bins
from .rounding import rounded
from .ruleset import RuleSet
from .tally import Draft
from .validation import folds, rights

_MOST_RETRIED, _ERRORS = 500, 2.5  # rows, and the standard errors by which their rules must lead
_LUCK = 0.5, 8  # nats for a condition: on clean rows, and more if rules do no better than guessing
_FEWEST_MORE = 6  # rules that are offered beyond the knee, unless half as many again are more


class SimpleRanking(Ranking):
    """The rules up to the knee are learnt at once, and those beyond it when they are asked for."""

    def __init__(
        self, source: MemorySource, limits: Limits, negations: bool, progress: Progress
    ) -> None:
        super().__init__(source, limits, negations)
        self._data, self._subjects, left_out = read_bins(source, stage(progress, 0, 0.1))
        self._note_columns((own.column for own in self._subjects), left_out)
        data, self._is_small = self._merged(), sum(self._totals) <= _MOST_RETRIED
        self._usual = self._rule_set(data).learn(stage(progress, 0.1), not self._is_small)
        self._all: list[Draft] | None = None
        self._worded: dict[Draft, tuple[Rule, np.ndarray]] = {}  # with its rows, as bits
        if self._usual and not (
            beats_chance(data, self._usual) or (self._is_small and self._holds_up(progress))
        ):
            self._usual = []
        size, guessed = data.totals.sum(), data.totals.max()
        unexplained = (size - rights(self._usual, data, data)[-1]) / (size - guessed or 1)
        self._luck = round(float(_LUCK[0] + _LUCK[1] * unexplained), 6)

    def _holds_up(self, progress: Progress) -> bool:
        """A table may be too small to prove long rules, and yet show them on held-out rows."""
        size = sum(self._totals)
        guess, lead, tested = max(self._totals) / size, 0.0, 0.0
        for train, test in folds(self._data):
            drafts = self._rule_set(train).learn(stage(progress, 1, 1))
            lead += rights(drafts, train, test)[-1] - guess * test.totals.sum()
            tested += test.totals.sum()
            if lead < _ERRORS * np.sqrt(guess * (1 - guess) * tested) * (2 * tested / size - 1):
                return False  # which on noise is clear after a fold or two
        return bool(tested)

    def _merged(self) -> Binned:
        return self._data.weighted(self._data.weights)

    def _rule_set(self, data: Binned) -> RuleSet:
        coverage = self._limits.coverage * data.totals.sum() / sum(self._totals)
        return RuleSet(data, replace(self._limits, coverage=coverage), self._negations)

    def _longer(
        self, data: Binned, drafts: list[Draft], most: int, progress: Progress
    ) -> list[Draft]:
        if not 0 < len(drafts) < most:
            return drafts
        return drafts + self._rule_set(data).more(drafts, most - len(drafts), progress)

    def _extended(self, progress: Progress) -> list[Draft]:
        if self._all is None:
            most = len(self._usual) + max(len(self._usual) // 2, _FEWEST_MORE)
            self._all = self._longer(self._merged(), self._usual, most, progress)
        return self._all

    def _model(self, max_rules: int | None, progress: Progress) -> VotingModel:
        is_beyond = max_rules is not None and max_rules > len(self._usual)
        drafts = (self._extended(progress) if is_beyond else self._usual)[:max_rules]
        rules: dict[str, Rule] = {}
        covered = np.packbits(np.zeros(len(self._source), dtype=bool))
        for draft in drafts:
            progress(1)
            if draft not in self._worded:
                self._worded[draft] = self._in_words(draft)
            rule, bits = self._worded[draft]
            # A sample may have met the limits by luck.
            if self._limits.allow(rule.code, np.array(rule.counts), np.array(rule.totals)):
                if twin := rules.get(rule.text):
                    rule = replace(rule, vote=draft.vote + (twin.vote or 0))
                rules[rule.text] = rule
                covered |= bits
        rest = self._counts(np.unpackbits(covered, count=len(self._source)) == 0)
        domain, ordered = self._source.data.domain, self._by_class(rules.values())
        return VotingModel(domain, ordered, self._totals, rest, self._left_out, self._separators)

    def _in_words(self, draft: Draft) -> tuple[Rule, np.ndarray]:
        exact = [
            self._subjects[column].condition(allowed, self._negations)
            for column, allowed in joined(draft.clauses)
        ]
        conditions, covered = rounded(exact, self._source)
        rule = self._rule(conditions, draft.target, covered)
        return replace(rule, vote=draft.vote, luck=self._luck), np.packbits(covered)

    def _validated(self, progress: Progress) -> Curve:
        most, steps = len(self._extended(stage(progress, 0, 0.1))), fold_count(sum(self._totals))
        right, tested = np.zeros(most + 1), 0.0
        for at, (train, test) in enumerate(folds(self._data) if most else ()):
            own = stage(stage(progress, 0.1), at / steps, (at + 1) / steps)
            drafts = self._rule_set(train).learn(stage(own, 0, 0.8))
            found = rights(self._longer(train, drafts, most, stage(own, 0.8))[:most], train, test)
            right += np.pad(found, (0, most + 1 - len(found)), "edge")
            tested += test.totals.sum()
        return self._curve_of(range(1, most + 1), right[1:], tested, len(self._usual))
