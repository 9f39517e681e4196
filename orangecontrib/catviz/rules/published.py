"""ELEM2 as it was published: sequential covering for each class, until every row has a rule."""

from __future__ import annotations

import numpy as np

from ..columns import MemorySource
from ..columns.memory.index import BitRows
from ..progress import Progress, stage
from .covering import Covering, Draft
from .examples import read_examples
from .model import Curve, ELEM2Model
from .ranking import FOLDS, Ranking, fold_count
from .rule import Limits
from .search import Search

_POINTS = 16  # of the curve, each of which takes a pass over the held-out rows


class PublishedRanking(Ranking):
    """The rules are ranked by the rows that they were the first to cover."""

    def __init__(
        self, source: MemorySource, limits: Limits, negations: bool, progress: Progress
    ) -> None:
        super().__init__(source, limits, negations)
        examples, left_out = read_examples(source, stage(progress, 0, 0.15))
        self._note_columns(examples.columns, left_out)
        search, totals = Search(examples, negations), examples.totals
        ends = np.concatenate(([0], totals.cumsum())) / totals.sum()
        drafts: list[Draft] = []
        for target in np.flatnonzero(totals).tolist():
            own = stage(stage(progress, 0.15), ends[target], ends[target + 1])
            drafts += Covering(search, target, limits).rules(own)
        self._rules = [
            self._rule(
                [examples.condition(test, negations) for test in draft.tests],
                draft.target,
                examples.covered(draft.tests),
            )
            for draft in drafts
        ]
        self._order = np.argsort([-draft.fresh for draft in drafts], kind="stable")

    def _model(self, max_rules: int | None, progress: Progress) -> ELEM2Model:
        rules = self._by_class(self._rules[at] for at in np.sort(self._order[:max_rules]))
        domain = self._source.data.domain
        return ELEM2Model(domain, rules, self._totals, self._left_out, self._separators)

    def _validated(self, progress: Progress) -> Curve:
        source, most = self._source, len(self._rules)
        sizes = np.unique(np.geomspace(1, max(most, 1), _POINTS).round().astype(int))[
            :most
        ].tolist()
        places = np.random.default_rng(0).permutation(len(source)) % FOLDS
        steps = min(fold_count(len(source)), len(source)) if most and len(source) > 1 else 0
        right, tested = np.zeros(len(sizes)), 0.0
        for at in range(steps):
            own, is_held = stage(progress, at / steps, (at + 1) / steps), places == at
            train, test = source.only(BitRows.of(~is_held)), source.data[is_held]
            ranking = PublishedRanking(train, self._limits, self._negations, stage(own, 0, 0.9))
            for point, size in enumerate(sizes):
                model = ranking.model(None if size == most else size, own)
                guesses = model.explain(test, stage(own, 0.9, 0.9)).classes
                right[point] += self._weights[is_held] @ (guesses == self._classes[is_held])
            tested += self._weights[is_held].sum()
        return self._curve_of(sizes, right, tested, most)
