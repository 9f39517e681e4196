"""Two axes in an area, the ticks that fit on them, and the way from values to pixels."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QRectF
from AnyQt.QtGui import QPainter

from ...columns.arrays import Floats
from ...scales import Scale, Tick
from ..labels.placing import thin_out
from ..labels.shortening import wrap_all
from ..style.theme import Theme

#: The positions that are in view: left and right, then bottom and top.
View = tuple[tuple[float, float], tuple[float, float]]
WHOLE: View = (0, 1), (0, 1)
_RIGHT = 8  # pixels, for the last label
_UPRIGHT = 7  # the longest upright label, in lines of text


@dataclass(frozen=True)
class Axis:
    """With `names` it shows categories, which lie at 0, 1, 2 and so on."""

    scale: Scale
    title: str = ""
    names: Sequence[str] = ()
    weights: Sequence[float] = ()  # which names are kept if there is no room for all
    suffix: str = ""  # of each number
    is_shown: bool = True


class Plot:
    """`paint` draws the marks, in the coordinates of the area's sheet."""

    def __init__(
        self,
        area: QRectF,
        x: Axis,
        y: Axis,
        theme: Theme,
        paint: Callable[[QPainter], None],
        left: float = 0,
    ) -> None:
        """A width for the `left` axis aligns the plot with others."""
        self.area, self.axes, self.theme, self.paint, self.view = area, (x, y), theme, paint, WHOLE
        face, title = theme.small, theme.muted.height + 6
        widths = [face.width(text + y.suffix) for _, text in y.scale.ticks(8)]
        left = left or max(*widths, face.width("0.00"), 0) + 12 + title * bool(y.title)
        self.box = area.adjusted(round(left), 8, -_RIGHT, -8)
        self.is_upright = False
        if x.names:
            lines = wrap_all(x.names, face, self._slot - 6, 3)
            cut = [own for own in lines if not own or "…" in "".join(own)]
            self.is_upright = self._slot < 5 * face.height and len(cut) > 0.15 * len(lines)
        labels = [text.split("\n") for _, text in self.x_ticks()]
        if self.is_upright:
            below = max((face.width(own[0]) for own in labels), default=0) + 4
        else:
            below = max(map(len, labels), default=1) * face.height
        if x.is_shown:
            self.box.setBottom(round(area.bottom() - below - 8 - title * bool(x.title)))
        self.box.setHeight(max(self.box.height(), 20))

    def x(self, values: Floats | float) -> Floats:
        start, end = self.view[0]
        shares = (self.axes[0].scale.position(values) - start) / (end - start)
        return self.box.left() + np.clip(shares, -50, 50) * self.box.width()

    def y(self, values: Floats | float) -> Floats:
        """Far outside the box is far enough, and spares the painter enormous dashed lines."""
        start, end = self.view[1]
        shares = (self.axes[1].scale.position(values) - start) / (end - start)
        return self.box.bottom() - np.clip(shares, -5, 6) * self.box.height()

    def value_at(self, x: float) -> float:
        start, end = self.view[0]
        share = np.clip((x - self.box.left()) / self.box.width(), 0, 1)
        return float(self.axes[0].scale.value(start + share * (end - start)))

    @property
    def _slot(self) -> float:
        """The pixels from one category to the next."""
        scale, (start, end) = self.axes[0].scale, self.view[0]
        return self.box.width() / (scale.high - scale.low) / (end - start)

    def x_ticks(self) -> list[Tick]:
        axis, face = self.axes[0], self.theme.small
        if not axis.names:
            is_count = axis.scale.is_whole and axis.scale.high < 30
            pitch = (6 if axis.scale.variable.is_time else 1.1 if is_count else 4.5) * face.height
            ticks = axis.scale.ticks(int(np.clip(self.box.width() / pitch, 2, 14)), *self.view[0])
            gap = max((face.width(text) for _, text in ticks), default=0) + 6
            start, end = self.view[0]
            lefts = [(end - at) / (end - start) * self.box.width() + _RIGHT for at, _ in ticks]
            ticks = [
                own
                for own, left in zip(ticks, lefts, strict=True)
                if face.width(own[1]) / 2 <= left
            ]
            return self._thinned(ticks, gap, -np.arange(len(ticks)))
        room = (_UPRIGHT * face.height, 1) if self.is_upright else (self._slot - 6, 3)
        texts = map("\n".join, wrap_all(axis.names, face, *room))
        ticks = list(
            zip(
                axis.scale.position(np.arange(len(axis.names), dtype=float)).tolist(),
                texts,
                strict=True,
            )
        )
        return self._thinned(ticks, face.height * self.is_upright, np.array(axis.weights))

    def _thinned(self, ticks: list[Tick], gap: float, importance: np.ndarray) -> list[Tick]:
        start, end = self.view[0]
        pixels = np.array([at for at, _ in ticks]) * self.box.width() / (end - start)
        return [ticks[at] for at in np.flatnonzero(thin_out(pixels, gap, importance))]

    def y_ticks(self) -> list[Tick]:
        axis, most = self.axes[1], int(self.box.height() / (2.2 * self.theme.small.height))
        ticks = axis.scale.ticks(int(np.clip(most, 2, 8)), *self.view[1])
        return [(at, text + axis.suffix) for at, text in ticks[:: 1 if most else 3]]
