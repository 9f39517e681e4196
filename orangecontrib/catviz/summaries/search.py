"""The search for subsets whose chart differs by more than chance. doc/methods.md has the rules."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import scipy.sparse as sp

from ..columns import Column
from ..columns.arrays import Floats, Ints
from ..columns.memory.measured import Measured
from ..columns.opening import is_in_memory
from ..progress import Progress, stage
from .buttons import Pressed, as_labels, in_words
from .chance import DRAWS, TOTALLED, Chance
from .chart import Chart
from .discrepancies import Discrepancy
from .evidence import Evidence
from .finding import Finding, Findings
from .folding import fold
from .sentences import tell

FEWEST_ROWS, LEAST_SHARE = 20, 0.001
FEWEST_AT_A_POINT = 3
FALSE_ALARMS = (0.02, 0.02, 0.01)  # the chance of any finding in noise, at each depth
_DEVIATIONS = 2.5
_MOST_KEPT = 100
_PAUSE = 2.0  # seconds between reports within a depth
_BATCH = 1 << 20  # numbers drawn at once

Combination = tuple[int, ...]  # of buttons, by their rising places in the search


@dataclass(frozen=True)
class Candidate:
    buttons: Combination
    discrepancy: float
    excess: float  # over what nineteen in twenty random subsets stay below
    p_value: float
    y: Floats


class Search:
    """Each change narrows one column to one button.

    If `is_varied`, the findings that lead are each about other columns.
    """

    def __init__(
        self,
        chart: Chart,
        kind: str,
        pressed: Pressed,
        discrepancy: Discrepancy,
        columns: Sequence[Column],
        is_varied: bool = False,
    ) -> None:
        self._chart, self._kind, self._is_varied = chart, kind, is_varied
        self._pressed, self._discrepancy = pressed, discrepancy
        measured, self._is_sample = chart.measured.searched(pressed)
        assert isinstance(measured, Measured)
        self.measured = measured
        size = len(self.measured)
        self._fewest = max(round(FEWEST_ROWS / measured.efficiency), round(LEAST_SHARE * size))
        self._buttons: list[tuple[Column, int]] = []
        self._searched, self._too_small = {column.name for column in columns}, 0
        parts = [sp.csr_array((size, 0), dtype=bool)]
        for column in columns:
            indicators = self.measured.indicators(column).astype(bool)
            sizes = np.bincount(indicators.indices, minlength=len(column.labels))
            allowed = sorted(pressed.get(column, range(len(sizes))))
            labels = [label for label in allowed if self._fewest <= sizes[label] < size]
            self._too_small += sum(bool(0 < sizes[label] < self._fewest) for label in allowed)
            self._buttons += [(column, label) for label in labels]
            parts += [indicators[:, labels]] if labels else []
        self._matrix = sp.hstack(parts, format="csr")
        self._by_button = self._matrix.tocsc()
        self._owners = np.array([columns.index(column) for column, _ in self._buttons], np.intp)
        self._moments: dict[Combination, Floats] = {}
        self._kept: list[Candidate] = []
        self._singles: list[Candidate] = []  # those of the first depth, which pairs may push out
        self._tried = 0
        self._measure = cache(self._discrepancy_of)

    def run(self, depth: int, progress: Progress | None = None) -> Iterator[Findings]:
        """The findings so far, after each depth and now and then within one."""
        if not self._buttons:
            yield self._report(depth, is_done=True)
            return
        self._evidence, self._chance = (
            Evidence(self.measured, self._kind),
            Chance(self.measured, self._kind),
        )
        self._moments[()] = self._evidence.moments(np.arange(len(self.measured)))
        for level in range(depth):
            parents = [own for own in self._moments if len(own) == level]
            count = sum(len(self._buttons) - self._first_after(own) for own in parents)
            step, reported = (
                stage(progress, 8 ** (level - depth), 8 ** (level + 1 - depth)),
                time.monotonic(),
            )
            for at, parent in enumerate(parents):
                step(at / len(parents))
                self._extend(
                    parent, count / FALSE_ALARMS[level] * sum(FALSE_ALARMS), level + 1 < depth
                )
                if time.monotonic() - reported > _PAUSE:
                    yield self._report(level, is_done=False)
                    reported = time.monotonic()
            if self._is_varied and not level:
                self._singles = list(self._kept)
            yield self._report(level + 1, is_done=level + 1 == depth)

    def _first_after(self, parent: Combination) -> int:
        """The first button of the next column, so that no combination is tried twice."""
        return (
            int(np.searchsorted(self._owners, self._owners[parent[-1]], "right")) if parent else 0
        )

    def rows(self, buttons: Combination) -> Ints:
        rows, matrix = None, self._by_button
        for button in buttons:
            own = matrix.indices[matrix.indptr[button] : matrix.indptr[button + 1]]
            rows = own if rows is None else rows[np.isin(rows, own, kind="table")]
        return np.arange(len(self.measured)) if rows is None else rows.astype(np.intp)

    def _extend(self, parent: Combination, correction: float, goes_on: bool) -> None:
        first, rows, evidence = self._first_after(parent), self.rows(parent), self._evidence
        if first == len(self._buttons):
            return
        matrix = self._matrix[rows][:, first:]
        moments = evidence.moments_by(rows, matrix, with_squares=goes_on)
        places = np.flatnonzero(moments[:, 0].sum(axis=1) >= self._fewest)
        self._tried += len(places)
        if goes_on:
            self._moments.update({(*parent, first + int(at)): moments[at] for at in places})
        p_values = evidence.p_values(moments, self._moments[()]) * correction
        level = sum(FALSE_ALARMS)
        places = places[p_values[places] <= level]
        for dropped in range(len(parent) + 1 if parent else 0):  # it must differ from each part
            if len(places):
                parts = [_without((*parent, first + int(at)), dropped) for at in places]
                wholes = np.array([self._moments[part] for part in parts])
                places = places[evidence.p_values(moments[places], wholes) * correction <= level]
        if len(places):
            columns = matrix.tocsc()[:, places]
            labels = np.arange(len(places)).repeat(np.diff(columns.indptr))
            children = [(*parent, first + int(at)) for at in places]
            self._judge(
                children, *self._lines(rows[columns.indices], labels, len(places)), p_values[places]
            )

    def _lines(self, rows: Ints, labels: Ints, count: int) -> tuple[Floats, Floats]:
        """As they are compared: without thin points, or totals scaled up to all the rows."""
        measured = self.measured
        y, sizes = measured.totals_by(self._kind, rows, labels, count)
        keys = labels * measured.size + measured.groups[rows]
        counts = np.bincount(keys, minlength=y.size).reshape(y.shape).astype(float)
        if self._kind not in TOTALLED:
            return np.where(counts >= FEWEST_AT_A_POINT, y, np.nan), counts
        whole = len(measured) if measured.weights is None else measured.weights.sum()
        scaled = np.nan_to_num(y) * whole / sizes.sum(axis=1, keepdims=True)
        return np.where(np.isnan(self._chance.y), np.nan, scaled), counts

    def _compare(self, y: Floats) -> Floats:
        shape = self._chart.shape
        first, second = self._chance.y.reshape(shape), y.reshape(*y.shape[:-1], *shape)
        return np.nan_to_num(self._discrepancy(self._chart.axis.positions, first, second))

    def _discrepancy_of(self, buttons: Combination) -> float:
        rows = self.rows(buttons)
        y, _ = self._lines(rows, np.zeros_like(rows), 1)
        return float(self._compare(y)[0]) if buttons else 0

    def _judge(
        self, children: Sequence[Combination], y: Floats, counts: Floats, p_values: Floats
    ) -> None:
        """Keep those whose discrepancy is beyond chance, and beyond that of each of their parts."""
        observed = self._compare(y)
        floor = self._kept[-1].excess if len(self._kept) == _MOST_KEPT else 0
        places, step = np.flatnonzero(observed > floor), _BATCH // (DRAWS * y.shape[1]) + 1
        for start in range(0, len(places), step):
            batch = places[start : start + step]
            charts = np.where(np.isnan(y[batch, None]), np.nan, self._chance.draws(counts[batch]))
            for at, draws in zip(batch, np.sort(self._compare(charts)), strict=True):
                child, found, spread = children[at], float(observed[at]), draws.std()
                excess = found - draws[DRAWS * 19 // 20 - 1]
                parts = (self._measure(_without(child, place)) for place in range(len(child)))
                is_beyond = excess > floor and found > draws.mean() + _DEVIATIONS * spread
                if is_beyond and all(found > part + spread for part in parts):
                    self._kept.append(Candidate(child, found, excess, float(p_values[at]), y[at]))
        self._kept.sort(key=lambda own: (-float(f"{own.excess:.9g}"), own.p_value, own.buttons))
        del self._kept[_MOST_KEPT:]

    def _report(self, depth: int, is_done: bool) -> Findings:
        held = {own.buttons for own in self._kept}
        kept = self._kept + [own for own in self._singles if own.buttons not in held]
        topics = [self._topics(own.buttons) if self._is_varied else [] for own in kept]
        subsets = [self.rows(own.buttons) for own in kept]
        folded = fold(subsets, self._evidence, topics) if kept else []
        narrowed = [self._narrowed(kept[at]) for at, _ in folded]
        found = [
            self._finding(kept[at], similar, sizes)
            for (at, similar), sizes in zip(
                folded, self._chart.measured.sizes(narrowed), strict=True
            )
        ]
        columns, sampled = len(set(self._owners.tolist())), len(self.measured) * self._is_sample
        return Findings(
            found,
            self._tried,
            depth,
            len(self._buttons),
            columns,
            self._too_small,
            self._fewest,
            sampled,
            is_done,
        )

    def _topics(self, buttons: Combination) -> list[set[object]]:
        return [{self._buttons[at][0].name for at in buttons}, set(buttons)]

    def _narrowed(self, candidate: Candidate) -> Pressed:
        changes = (self._buttons[button] for button in candidate.buttons)
        return {**self._pressed, **{column: frozenset([label]) for column, label in changes}}

    def _finding(self, candidate: Candidate, similar: int, sizes: Floats) -> Finding:
        chart, changes = self._chart, [self._buttons[button] for button in candidate.buttons]
        first, second = self._chance.y.reshape(chart.shape), candidate.y.reshape(chart.shape)
        narrowed, n_rows, source = (
            self._narrowed(candidate),
            float(sizes.sum()),
            chart.buttons.source,
        )
        if chart.has_members or source.weighting.is_survey:
            n_rows = chart.count_rows(narrowed)
        if chart.has_members or (self._is_sample and is_in_memory(source.data)):
            first, second = self._exactly(narrowed, second)
        twins = [n for n, own in chart.twins.items() if own in {c.name for c, _ in changes}]
        return Finding(
            as_labels(narrowed),
            " and ".join(in_words(column, [column.labels[label]]) for column, label in changes),
            n_rows,
            tell(chart, self._kind, self._discrepancy, first, second, sizes.reshape(chart.shape)),
            candidate.discrepancy,
            candidate.p_value,
            second,
            similar,
            also=tuple(own for own in twins if own not in self._searched),
        )

    def _exactly(self, narrowed: Pressed, estimate: Floats) -> tuple[Floats, Floats]:
        """Give both charts from all the rows, at the points where the search could compare them."""
        chart, both = self._chart, (self._pressed, narrowed)
        first, second = (chart.measured.total(self._kind, own).reshape(chart.shape) for own in both)
        if self._kind in TOTALLED:
            whole, part = (chart.buttons.source.weigh(chart.measured.chosen(own)) for own in both)
            second = np.nan_to_num(second) * whole / part
        return first, np.where(np.isnan(estimate), np.nan, second)


def _without(buttons: Combination, place: int) -> Combination:
    return buttons[:place] + buttons[place + 1 :]
