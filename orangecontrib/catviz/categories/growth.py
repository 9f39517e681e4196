"""Growing a decision tree by Bayesian score (Chickering, Heckerman and Meek, 1997)."""

from __future__ import annotations

from dataclasses import replace
from math import inf, log

import numpy as np
import scipy.sparse as sp
from scipy.special import gammaln

from ..columns import Column, SetColumn, open_rows
from ..columns.arrays import Floats, Ints, Mask
from ..columns.bins import stepped
from ..columns.column import BinnedColumn
from ..progress import Progress
from ..rules.conditions import Condition, Has, OneOf, Within
from .attributes import Attributes
from .indicators import Indicators
from .model import CategoryModel
from .treemodel import PRIOR_ROWS, Branch

MOST_DEPTH = 100
_THRESHOLDS = 64
_SIZABLE = 10  # rows
_ODDS = 0.2  # the prior odds that a node is split at all


def log_evidence(counts: Floats) -> Floats:
    """The Dirichlet marginal likelihood of each column of category counts."""
    alpha = PRIOR_ROWS / len(counts)
    own = (gammaln(counts + alpha) - gammaln(alpha)).sum(axis=0)
    return own + gammaln(PRIOR_ROWS) - gammaln(counts.sum(axis=0) + PRIOR_ROWS)


class Growth:
    """A split asks about one value, one member, or one threshold. Missing answers no."""

    def __init__(self, model: CategoryModel) -> None:
        assert model.column is not None
        source, coarse = open_rows(model.source), model.attributes.without(model.set_aside)[0]
        columns, codes = list(coarse.columns), []
        for at, column in enumerate(coarse.columns):
            codes.append(coarse.code[coarse.values_of(at)])
            if column.variable.is_continuous:
                columns[at] = stepped(
                    column.variable, source.distribution(column.variable), _THRESHOLDS
                )
                codes[at] = np.arange(len(columns[at].labels))
        self._attributes = attributes = Attributes.of(columns, codes)
        self._source, self._rows = source, Indicators.of(source, attributes)
        self._row_weights, self._is_survey = source.effective_weights, source.weighting.is_survey
        shares = (
            model.column.membership[source.codes(model.column)]
            if model.shares is None
            else model.shares
        )
        self._weights = sp.diags_array(self._row_weights, format="csr") @ shares
        self._codes: dict[Column, np.ndarray] = {}
        self._is_number = attributes.is_number
        is_last = np.diff(attributes.attribute, append=-1) != 0
        candidates = np.flatnonzero(~attributes.negated & ~(self._is_number & is_last))
        self._candidates = candidates[np.argsort(attributes.absent[candidates], kind="stable")]
        # Who was asked a question only restates the categories, so only the answers count.
        names = _asked_of_some(model) if model.skip_obvious else set()
        is_named = np.array([column.name in names for column in columns], dtype=bool)
        self._is_asked_of_some = is_named[attributes.column]
        #: What a split must gain, in nats: the prior odds against it.
        self.penalty = log(max(len(candidates), 1) / _ODDS)

    def branches(self, progress: Progress) -> list[Branch]:
        """In preorder, with the yes before the no."""
        rows = np.flatnonzero(self._source.weights)
        pending, branches, done = [(rows, *self._count(rows), -1, 0)], [], 0
        while pending:
            rows, counts, sizes, parent, depth = pending.pop()
            progress(done / len(self._source))
            branch = Branch(parent, tuple(sizes.tolist()), rows=self._count_rows(rows))
            value, gain, scale = 0, 0.0, self._scale(rows)
            if depth < MOST_DEPTH:
                value, gain = self._best(scale * counts, scale * sizes)
            if gain <= 0:
                branches.append(branch)
                done += len(rows)
                continue
            missing = sizes.sum() - self._attributes.known(counts.sum(axis=0))[value]
            has_gaps = bool(missing > 1e-9 * sizes.sum())
            branches.append(
                replace(branch, question=self._question(value), gain=gain, has_gaps=has_gaps)
            )
            is_yes = self._answers(value, rows)
            sides = rows[~is_yes], rows[is_yes]
            fewer = min(sides, key=len)
            own = self._count(fewer)
            rest = (counts - own[0]).clip(0), (sizes - own[1]).clip(0)
            for side in sides:
                counts, sizes = own if side is fewer else rest
                pending.append((side, counts, sizes, len(branches) - 1, depth + 1))
        return branches

    def _scale(self, rows: Ints) -> float:
        """Give what scales the weights of a node's rows to their own effective size."""
        weights = self._row_weights[rows]
        return float(weights.sum() / (weights @ weights)) if self._is_survey else 1

    def _count_rows(self, rows: Ints) -> tuple[float, ...] | None:
        if not self._is_survey:
            return None
        shares = sp.diags_array(1 / self._row_weights[rows], format="csr") @ self._weights[rows]
        return tuple(shares.sum(axis=0).round(9).tolist())

    def _count(self, rows: Ints) -> tuple[Floats, Floats]:
        weights = self._weights[rows]
        return self._rows.part(rows).counts(weights), weights.sum(axis=0)

    def _best(self, counts: Floats, sizes: Floats) -> tuple[int, float]:
        if not len(self._candidates):
            return 0, 0
        attributes, running = self._attributes, counts.cumsum(axis=1)
        below = running - (running - counts)[:, attributes.starts[attributes.attribute]]
        yes = np.where(self._is_number, below, counts)[:, self._candidates].clip(0)
        no = (sizes[:, None] - yes).clip(0)
        gains = log_evidence(yes) + log_evidence(no) - log_evidence(sizes) - self.penalty
        if (own := self._is_asked_of_some[self._candidates]).any():
            known = attributes.known(counts)[:, self._candidates[own]]
            among = log_evidence(yes[:, own]) + log_evidence((known - yes[:, own]).clip(0))
            gains[own] = np.minimum(gains[own], among - log_evidence(known) - self.penalty)
        best = gains.round(7).argmax()
        return int(self._candidates[best]), float(gains[best])

    def _answers(self, value: int, rows: Ints) -> Mask:
        column, code = self._column(value)
        if column not in self._codes:
            codes = self._source.codes(column)
            self._codes[column] = codes.astype(np.min_scalar_type(codes.max()))
        codes = self._codes[column][rows]
        if isinstance(column, SetColumn):
            return column.membership[:, [code]].toarray()[codes, 0] > 0
        return codes <= code if self._is_number[value] else codes == code

    def _question(self, value: int) -> Condition:
        column, code = self._column(value)
        if isinstance(column, SetColumn):
            return Has.of(column, code)
        if isinstance(column, BinnedColumn):
            return Within.of(column.variable, [(-inf, float(column.cuts[code]))])
        return OneOf(column.variable, False, (column.labels[code],))

    def _column(self, value: int) -> tuple[Column, int]:
        attributes = self._attributes
        return attributes.columns[attributes.column[value]], int(attributes.code[value])


def _asked_of_some(model: CategoryModel) -> set[str]:
    """Give the columns that a whole category left blank, though another mostly filled them in."""
    sizes = model.tally.n_rows
    shares = (model.attributes.known(model.tally.rows) / sizes[:, None])[sizes >= _SIZABLE]
    is_skipped = (shares.min(axis=0, initial=1) < 0.02) & (shares.max(axis=0, initial=0) > 0.5)
    return {model.attributes.columns[at].name for at in model.attributes.column[is_skipped]}
