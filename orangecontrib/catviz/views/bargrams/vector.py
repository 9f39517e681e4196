"""The item vector above a bargram: a tick for each row while they fit, and shares beyond that."""

from collections.abc import Sequence

import numpy as np
from AnyQt.QtCore import QRectF

from ...bargrams.board import Tally
from ...columns import Rows
from ...columns.arrays import Floats, Ints
from .layout import Lane
from .widths import FOLD

_LEAST_PITCH = 2  # pixels from tick to tick
_WIDEST = 12


class Vector:
    def __init__(self, lane: Lane, classes: Sequence[Rows], may_tick: bool) -> None:
        self._lane = lane
        self._totals = lane.widths.gather(lane.bargram.totals)
        self._lefts = np.array(lane.xs[:-1]) + lane.slant
        self._widths = np.maximum(np.diff(lane.xs) - 1, 1)
        pitch = (lane.xs[-1] - lane.xs[0]) / max(self._totals.sum(), 1)
        self.has_ticks = bool(may_tick and pitch >= _LEAST_PITCH)
        if self.has_ticks:
            self._rows, self._ticks, self._tick = self._place_ticks(classes)

    def _place_ticks(self, classes: Sequence[Rows]) -> tuple[Ints, Floats, float]:
        """Within a cell the rows stand by colour, and then in the table's order."""
        items, widths = self._lane.bargram.items, self._lane.widths
        at = np.flatnonzero(widths.cells == FOLD)
        cells = np.insert(np.delete(widths.cells, at), at.repeat(len(widths.folded)), widths.folded)
        sizes = self._totals.astype(np.intp)
        rank = np.arange(sizes.sum()) - (np.cumsum(sizes) - sizes).repeat(sizes)
        pitches = (self._widths + 1) / sizes
        lefts = np.floor(self._lefts.repeat(sizes) + rank * pitches.repeat(sizes))
        rows = items[:, cells].indices
        if classes:
            colors = np.argmax([own.mask() for own in classes], axis=0)
            rows = rows[np.lexsort((colors[rows], np.arange(len(sizes)).repeat(sizes)))]
        return rows, lefts, np.clip(np.floor(pitches.min()) - 1, 1, _WIDEST)

    def track(self) -> list[QRectF]:
        if self.has_ticks:
            return self._boxes(self._ticks, np.full(len(self._ticks), self._tick))
        return self._boxes(self._lefts, self._widths)

    def marks(self, layers: Sequence[Tally]) -> list[list[QRectF]]:
        """For each of some disjoint selections."""
        if self.has_ticks:
            lefts = [self._ticks[layer.rows.mask()[self._rows]] for layer in layers]
            return [self._boxes(own, np.full(len(own), self._tick)) for own in lefts]
        counts = np.array([self._lane.widths.gather(t.counts[self._lane.line]) for t in layers])
        marked = counts.sum(axis=0)
        # Even one row among a million shows.
        lengths = np.maximum(marked / self._totals * self._widths, 1)
        parts = counts / np.where(marked > 0, marked, 1) * lengths
        starts = self._lefts + np.cumsum(parts, axis=0) - parts
        return [self._boxes(x[own > 0], own[own > 0]) for x, own in zip(starts, parts, strict=True)]

    def _boxes(self, lefts: Floats, widths: Floats) -> list[QRectF]:
        pairs = zip(lefts.tolist(), widths.tolist(), strict=True)
        return [QRectF(x, self._lane.top, width, self._lane.vector) for x, width in pairs]
