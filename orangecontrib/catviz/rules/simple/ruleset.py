"""Choosing the rules as a whole: each is added, revised or dropped in view of all the others."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from math import inf

import numpy as np
from scipy.stats import entropy

from ...columns.arrays import Floats
from ...progress import Progress, stage
from ..rule import Limits
from .binned import Binned, Clause
from .evidence import beats_chance
from .search import Search, odds
from .tally import Draft, Tally
from .validation import rights

_RULE, _CLAUSE = 0.3, 0.5  # prices, in units
_UNIT, _SHARE = 1.7, 0.0017  # the unit on a table of middling noise, and its share of the loss
_LEAST_UNIT = 1.1  # so that one wrong row seldom pays for a threshold
_PRIOR_LOSS = 60  # so that a small table is never taken to be free of noise
_MOST_RESTARTED, _MOST_REGROWN = 60_000, 250_000  # cells of the table
_FEW_CLASSES = 4  # with up to this many, the classes are also tried one after the other
_EAGER = 0.4  # of the price, in the first round of such a try
_CLEARLY = 1.15  # how much less such a rule set must cost, as it leaves a class undescribed
_NEARLY_EXACT = 0.02  # the loss of a row, on average
_KNEE = 4  # rows that a clause puts right by luck, where the rules do no better than guessing
_PENALTIES = (0.05, 0.15, 0.45, 1.35)  # for the wrong rows of a rule that is not allowed
_DISCOUNTS = (0.4, 0.1)  # of the price, for the rules beyond the knee


class RuleSet:
    """A rule stays if it lowers the loss by more than its price, which rises with the noise."""

    def __init__(self, data: Binned, limits: Limits, negations: bool) -> None:
        self._data, self._limits, self._negations = data, limits, negations
        self._tally, self._drafts = Tally(data), list[Draft]()
        rarest_first = np.argsort(data.totals, kind="stable").tolist()
        self._targets = [at for at in rarest_first if data.totals[at]]
        self._set_price(1)
        self._is_damped = True

    def learn(self, progress: Progress, gives_up: bool = False) -> list[Draft]:
        """Give the rules that are worth their price, the most useful first.

        If it `gives_up`, it does so once its first rules look like noise.
        """
        if len(self._targets) < 2 or not len(self._data.sizes):
            return []
        is_small = self._data.codes.size <= _MOST_RESTARTED and len(self._targets) <= _FEW_CLASSES
        orders = [self._targets[:-1], self._targets[:0:-1]] if is_small else []
        tried = []
        for at, order in enumerate([None, *orders]):
            own = stage(progress, at / (len(orders) + 1), (at + 1) / (len(orders) + 1))
            self._start(order, stage(own, 0, 0.7))
            if gives_up and order is None and not beats_chance(self._data, self._drafts):
                return []
            self._revise(stage(own, 0.7, 0.7))
            self._extend(self._targets, 1, inf, stage(own, 0.7))
            self._revise(stage(own, 1, 1))
            tried.append((self._tally, self._drafts))
        costs = [tally.loss() + sum(self._price(d.clauses) for d in own) for tally, own in tried]
        costs[0] /= _CLEARLY
        self._tally, self._drafts = tried[int(np.argmin(costs))]
        self._drafts = _ranked(Tally(self._data), self._drafts)
        self._cut_at_knee()
        if self._drafts:
            self._describe_rest()
        return self._drafts

    def more(self, drafts: Sequence[Draft], count: int, progress: Progress) -> list[Draft]:
        """Give up to `count` rules that could follow the `drafts`, were rules cheaper."""
        before = Tally(self._data)
        for draft in drafts:
            self._tally.add(draft)
            before.add(draft)
        for discount in _DISCOUNTS:
            self._extend(
                self._targets, discount, count, lambda _: progress(len(self._drafts) / count)
            )
        return _ranked(before, self._drafts)

    def _start(self, order: Sequence[int] | None, progress: Progress) -> None:
        """Begin a rule set. The classes take turns, or come one after the other in an `order`.

        That is RIPPER's way, which finds a concept whose last class is only "everything else".
        """
        self._tally, self._drafts = Tally(self._data), []
        self._is_damped = order is None
        turns = [self._targets] if order is None else [[target] for target in order]
        for at, targets in enumerate(turns):
            own = stage(progress, at / len(turns), (at + 1) / len(turns))
            self._extend(targets, 1 if order is None else _EAGER, inf, own)

    def _cut_at_knee(self) -> None:
        """Drop the last rules, if they put no more rows right than their clauses would by luck."""
        data, drafts = self._data, self._drafts
        right = rights(drafts, data, data)
        unexplained = (data.totals.sum() - right.max()) / (data.totals.sum() - right[0] or 1)
        clauses = np.cumsum([0, *(len(own.clauses) for own in drafts)])
        worth = right - _KNEE * unexplained * clauses
        count = 1 + int(worth[1:].round(6).argmax()) if drafts else 0
        self._tally, self._drafts = Tally(data), []
        for draft in drafts[:count] if right[count] > right[0] + 1e-9 else ():
            self._add(draft)

    def _set_price(self, discount: float) -> None:
        """The first term keeps out what luck would gain, and the second what hardly matters."""
        # A rare class counts for little, so this is the share of the loss of two common classes.
        share = 2 / max(float(np.exp(entropy(self._data.totals))), 2)
        loss = self._tally.loss() * share
        noise = 4 * (loss + _PRIOR_LOSS * share) / self._data.totals.sum()
        luck = max(_UNIT * share**0.5 * min(noise, 1.2) ** 0.6, _LEAST_UNIT * share**0.8)
        self._unit = discount * (luck + _SHARE * loss)
        self._search = Search(
            self._data, self._unit * _CLAUSE, self._negations, self._limits.length
        )

    def _price(self, clauses: Sequence[Clause]) -> float:
        return self._unit * _RULE + self._search.price(clauses)

    def _extend(
        self, targets: Sequence[int], discount: float, most: float, progress: Progress
    ) -> None:
        """Let the classes take turns at adding a rule, until none finds another."""
        start = len(self._drafts)
        while targets:
            self._set_price(discount)
            going = []
            for target in targets:
                added = len(self._drafts) - start
                progress(added / (added + 3 * len(self._targets)))
                if len(self._drafts) < most and (
                    draft := self._grown(target) or self._last(target)
                ):
                    self._add(draft)
                    going.append(target)
            targets = going

    def _add(self, draft: Draft) -> None:
        self._drafts.append(draft)
        self._tally.add(draft)

    def _last(self, target: int) -> Draft | None:
        """The loss all but gives up on a few exceptions. Where no other row is wrong, seek them."""
        is_near = self._tally.loss() < _NEARLY_EXACT * self._data.totals.sum()
        return self._grown(target, is_damped=False) if is_near and self._is_damped else None

    def _grown(self, target: int, is_damped: bool = True) -> Draft | None:
        masses = self._tally.residuals(target, 0.5 if is_damped and self._is_damped else 0)
        if 3 * masses[masses > 0].sum() < self._unit * _RULE:
            return None
        clauses = self._search.grow(masses)
        return (
            self._polished(target, self._search.improve(clauses, masses, odds)) if clauses else None
        )

    def _revise(self, progress: Progress) -> None:
        """Take each rule out, and put back the better of its revision and a new rule, or none."""
        self._set_price(1)
        former, self._drafts = self._drafts, []
        for old in former:
            progress(0)
            self._tally.add(old, -1)
            rivals = [self._polished(old.target, old.clauses)]
            if self._data.codes.size <= _MOST_REGROWN:
                rivals.append(self._grown(old.target))
            if allowed := [own for own in rivals if own is not None]:
                self._add(max(allowed, key=lambda own: self._weighed(own.target, own.clauses)[1]))

    def _weighed(self, target: int, clauses: list[Clause]) -> tuple[Draft, float]:
        """Give the rule with its best vote, and what it gains beyond its price."""
        rows = self._data.covered(clauses)
        vote, gain = self._tally.best_vote(target, rows)
        return Draft(target, clauses, rows, vote), gain - self._price(clauses)

    def _polished(self, target: int, clauses: list[Clause]) -> Draft | None:
        """Improve a rule by what each row would gain from it.

        If it is then not accurate enough, rows of the other classes count ever more against it.
        """
        data = self._data
        draft, gain = self._weighed(target, clauses)
        best, least = (draft, gain) if gain > 0 and self._allows(draft) else (None, 0)
        masses: Floats = self._tally.gains(target, draft.vote)
        for attempt, penalty in enumerate(_PENALTIES):
            better = self._search.improve(draft.clauses, masses, np.subtract)
            if [*map(id, better)] != [*map(id, draft.clauses)]:
                draft, gain = self._weighed(target, better)
            if self._allows(draft):
                return draft if gain > least else best
            if gain <= least and (best is not None or attempt):
                break
            masses -= penalty * data.weights * (data.classes != target)
        return best

    def _allows(self, draft: Draft) -> bool:
        """A rule must be true by itself: its class is the commonest among its rows.

        It must also be right for half of them, or as often as guessing is if that is less.
        """
        counts, totals = self._data.counts(draft.rows), self._data.totals
        own = counts[draft.target]
        leads = own > np.delete(counts, draft.target).max() + 1e-9
        leads &= own >= min(0.5, totals.max() / totals.sum()) * counts.sum()
        is_telling = own * totals.sum() > totals[draft.target] * counts.sum()
        return bool(leads and is_telling and self._limits.allow(draft.target, counts, totals))

    def _describe_rest(self) -> None:
        """Describe the class of the uncovered rows, if its rules cover few and no row is lost."""
        data, tally = self._data, self._tally
        target = int(tally.uncovered.argmax())
        described = sum(
            data.counts(own.rows)[target] for own in self._drafts if own.target == target
        )
        if 4 * described >= data.totals[target]:
            return
        ratio = data.totals[target] / (data.totals.sum() - data.totals[target])
        masses = np.where(data.classes == target, 1, -4 * max(ratio, 1)) * data.weights
        if clauses := self._search.grow(masses):
            clauses, before = self._search.improve(clauses, masses, odds), tally.n_right()
            draft = self._weighed(target, clauses)[0]
            if self._allows(draft) and 3 * data.counts(draft.rows)[target] >= data.totals[target]:
                tally.add(draft)
                if tally.n_right() >= before - 1e-9:
                    self._drafts.append(draft)


def _ranked(tally: Tally, drafts: Sequence[Draft]) -> list[Draft]:
    """Add the rules to the tally, always the one that lowers the loss most, and list them so.

    A rule's gain seldom grows, so it is only worked out anew when that rule seems the best.
    """

    def entry(at: int) -> tuple[float, int]:
        draft = drafts[at]
        return -tally.best_vote(draft.target, draft.rows, np.array([draft.vote]))[1], at

    pending, ranked = [entry(at) for at in range(len(drafts))], []
    heapify(pending)
    while pending:
        best = entry(heappop(pending)[1])
        if pending and best > pending[0]:
            heappush(pending, best)
        else:
            ranked.append(drafts[best[1]])
            tally.add(ranked[-1])
    return ranked
