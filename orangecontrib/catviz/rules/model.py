"""Classifying by a set of rules. Saved models refer to this module and class by name."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol

import numpy as np
from Orange.classification import Model
from Orange.data import Domain, Table
from Orange.util import dummy_callback

from ..columns import open_rows
from ..columns.arrays import Floats, Ints, Mask
from ..columns.reading.converter import counterpart
from ..progress import Progress, stage
from .conditions import Condition
from .rule import Rule

MATCHES = ("single", "multiple", "partial", "none")
SINGLE, MULTIPLE, PARTIAL, NONE = range(4)
_BLOCK = 4_000_000  # rows x rules


@dataclass(frozen=True, eq=False)
class Explanation:
    """For each row: its class, how it matched, and the rule that counted most, or -1."""

    classes: Ints
    probabilities: Floats
    matches: Ints  # positions in MATCHES
    rules: Ints


@dataclass(frozen=True)
class Curve:
    """The share of held-out rows that is right, at some numbers of rules from 0 up."""

    sizes: tuple[int, ...]
    accuracies: tuple[float, ...]
    knee: int  # the number of rules that the learner keeps if it is not told

    def at(self, size: int) -> float:
        return float(np.interp(size, self.sizes, self.accuracies))


class _Ranking(Protocol):
    def model(self, max_rules: int | None, progress: Progress) -> ELEM2Model: ...

    def curve(self, progress: Progress) -> Curve: ...


class ReadsByName(Model):
    """A model whose conditions find their own columns in a table, and read them as they did."""

    def data_to_model_domain(self, data: Table, progress_callback: Any = dummy_callback) -> Table:
        """Leave the table as it is. Orange would blank a column whose type differs in this file."""
        known = self.original_domain.attributes + self.original_domain.metas
        if any(counterpart(variable, data.domain) in data.domain for variable in known):
            return data
        return super().data_to_model_domain(data, progress_callback)


class ELEM2Model(ReadsByName):
    """The class with the highest score wins.

    If a row matches any rule, a class that has such rules scores the sum of their qualities.
    Otherwise each rule adds its quality times the share of its conditions that the row meets. If
    the row meets none, the commonest class wins. So it does among classes that tie.
    """

    #: What it was cut from. It holds the training rows, so it is not saved with the model.
    ranking: _Ranking | None = None
    _curve: Curve | None = None

    def __init__(
        self,
        domain: Domain,
        rules: Sequence[Rule],
        totals: Sequence[float],
        left_out: Mapping[str, str] | None = None,
        separators: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(domain)
        self.rules = list(rules)
        self.totals = tuple(totals)
        #: Why each column that the search ignored was ignored.
        self.left_out = dict(left_out or {})
        #: The separator of each column that was read as sets.
        self.separators = dict(separators or {})

    @property
    def expected_accuracy(self) -> float | None:
        """The share of rows that it did not learn from which it gets right, by cross-validation.

        That is run when it is first asked for. A model that release 0.1 saved has None.
        """
        curve = self.curve()
        return None if curve is None else curve.at(len(self.rules))

    def curve(self, progress_callback: Progress | None = None) -> Curve | None:
        """Give the expected accuracy against the number of rules."""
        return self.ranking.curve(stage(progress_callback)) if self.ranking else self._curve

    def resized(
        self, max_rules: int | None, progress_callback: Progress | None = None
    ) -> ELEM2Model:
        """Give the model that the learner would with this `max_rules`, without learning anew."""
        if self.ranking is None:
            raise ValueError("A saved model has only its own rules. Learn it anew.")
        model = self.ranking.model(max_rules, stage(progress_callback))
        for name in ("name", "original_domain", "original_data", "used_vals", "left_out"):
            setattr(model, name, getattr(self, name))  # which the learner has set
        return model

    def __getstate__(self) -> dict[str, Any]:
        return {**super().__getstate__(), "ranking": None, "_curve": self.curve()}

    def predict(self, X: np.ndarray) -> tuple[Floats, Floats]:
        return self.predict_storage(Table.from_numpy(Domain(self.domain.attributes), X))

    def predict_storage(self, data: Table) -> tuple[Floats, Floats]:
        explanation = self.explain(data)
        return explanation.classes.astype(float), explanation.probabilities

    def explain(self, data: Table, progress_callback: Progress | None = None) -> Explanation:
        size, parts = max(_BLOCK // max(len(self.rules), len(self.totals)), 1_000), []
        for start in range(0, max(len(data), 1), size):
            stage(progress_callback)(start / max(len(data), 1))
            parts.append(self._decide(self._shares_met(data[start : start + size])))
        return Explanation(*map(np.concatenate, zip(*parts, strict=True)))

    def _shares_met(self, data: Table) -> Floats:
        """Rules by rows."""
        source = open_rows(data)

        @cache
        def holds(condition: Condition) -> Mask:
            return condition.holds(source)

        met = np.ones((len(self.rules), len(data)))
        for shares, rule in zip(met, self.rules, strict=True):
            if rule.conditions:
                shares[:] = np.sum([holds(c) for c in rule.conditions], axis=0, dtype=np.int16)
                shares /= len(rule.conditions)
        return met

    def _decide(self, met: Floats) -> tuple[Ints, Floats, Ints, Ints]:
        totals = np.array(self.totals)
        prior = totals / totals.sum()
        codes = np.array([rule.code for rule in self.rules], dtype=int)
        speaks_for = (codes == np.arange(len(totals))[:, None]).astype(float)
        qualities = np.array([rule.quality for rule in self.rules])[:, None]
        is_matched = (met == 1).any(axis=0)
        votes = np.where(is_matched, met == 1, met)
        has_votes = speaks_for @ votes > 0
        n_voted = has_votes.sum(axis=0)
        scores = np.where(has_votes, (speaks_for @ (qualities * votes)).round(9), -np.inf)
        commonest_first = np.argsort(-totals, kind="stable")
        classes = commonest_first[scores[commonest_first].argmax(axis=0)]
        matches = np.select(
            [n_voted == 0, ~is_matched, n_voted == 1], [NONE, PARTIAL, SINGLE], MULTIPLE
        )
        own = np.where((codes[:, None] == classes) & (votes > 0), qualities * votes, -np.inf)
        deciding = np.vstack((np.full(len(classes), -np.inf), own)).argmax(axis=0) - 1
        return (
            classes,
            self._probabilities(votes, qualities, is_matched, prior, classes),
            matches,
            deciding,
        )

    def _probabilities(
        self, votes: Floats, qualities: Floats, is_matched: Mask, prior: Floats, classes: Ints
    ) -> Floats:
        """The voting rules' smoothed class shares, averaged by their votes.

        A partial match is weak evidence, so there the prior counts for half.
        """
        counts = np.array([rule.counts for rule in self.rules]).reshape(-1, len(prior))
        shares = (counts + prior) / (counts.sum(axis=1, keepdims=True) + 1)
        pooled = (np.maximum(qualities, 1e-3) * votes).T @ shares + 1e-12 * prior
        pooled /= pooled.sum(axis=1, keepdims=True)
        pooled[~is_matched] = (pooled[~is_matched] + prior) / 2
        rows = np.arange(len(classes))
        is_beaten = pooled.argmax(axis=1) != classes  # such a winner is lifted to the top
        pooled[rows[is_beaten], classes[is_beaten]] = pooled[is_beaten].max(axis=1) * (1 + 1e-6)
        return pooled / pooled.sum(axis=1, keepdims=True)

    def __str__(self) -> str:
        return "\n".join(map(str, self.rules))


class VotingModel(ELEM2Model):
    """Each rule that a row matches adds its vote to its class, and the most votes win.

    A row that matches no rule gets the commonest class among such training rows.
    """

    def __init__(
        self,
        domain: Domain,
        rules: Sequence[Rule],
        totals: Sequence[float],
        otherwise: Sequence[float],
        left_out: Mapping[str, str] | None = None,
        separators: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(domain, rules, totals, left_out, separators)
        #: The weight of each class among the training rows that no rule covers.
        self.otherwise = tuple(otherwise)

    @property
    def default_class(self) -> int:
        """The position of the class that a row gets if it matches no rule."""
        return int(self._default_shares().argmax())

    def _default_shares(self) -> Floats:
        totals, rest = np.array(self.totals), np.array(self.otherwise)
        smoothed = rest + totals / totals.sum()
        return smoothed / smoothed.sum()

    def _decide(self, met: Floats) -> tuple[Ints, Floats, Ints, Ints]:
        totals = np.array(self.totals)
        codes = np.array([rule.code for rule in self.rules], dtype=int)
        votes = (met == 1) * np.array([rule.vote for rule in self.rules], dtype=float)[:, None]
        scores = ((codes == np.c_[: len(totals)]) @ votes).round(9).T
        n_voted = np.count_nonzero(scores, axis=1)
        scores += 1e-6 * totals / totals.sum()  # a tie goes to the commonest class
        # The loss that the votes were fitted by is least where they are twice the log odds.
        shares = np.exp((scores - scores.max(axis=1, keepdims=True)) / 2) * (totals > 0)
        shares[n_voted == 0] = self._default_shares()
        classes = shares.argmax(axis=1)
        own = np.vstack((np.zeros(len(classes)), votes * (codes[:, None] == classes)))
        matches = np.select([n_voted == 0, n_voted == 1], [NONE, SINGLE], MULTIPLE)
        return classes, shares / shares.sum(axis=1, keepdims=True), matches, own.argmax(axis=0) - 1

    def __str__(self) -> str:
        target = self.domain.class_var
        otherwise = f"OTHERWISE {target.name} is {target.values[self.default_class]}"
        return "\n".join([*map(str, self.rules), otherwise])
