"""The legend of the bargrams."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from AnyQt.QtCore import QPointF, QRectF
from AnyQt.QtGui import QColor, QPainter

from ...bargrams.scene import Scene
from ...columns.column import MISSING
from ...wording import label_words
from ..sheet.caption import LegendItem, swatch
from ..sheet.handles import paint_arrow
from ..style.colors import WARM
from ..style.theme import Theme, pen
from .lane import WIDENED, CellStyles, arrow_color
from .layout import VECTOR, slanted


def legend(
    scene: Scene, colors: Sequence[QColor], picked_name: str | None
) -> tuple[LegendItem, ...]:
    """Explain what is in the picture. There is always an entry, so a click moves no bargram."""

    def vector(painter: QPainter, theme: Theme, box: QRectF) -> None:
        painter.fillRect(QRectF(box.left() + 3, box.center().y() - 3, 16, VECTOR), theme.accent)

    def cell(
        painter: QPainter, theme: Theme, box: QRectF, slant: int, is_picked: bool = False
    ) -> None:
        styles = CellStyles(theme, ())
        painter.setPen(pen(WARM if is_picked else theme.grey(0.25)))
        painter.setBrush(
            styles.picked_fill if is_picked else styles.fill if slant else styles.pale_fill
        )
        painter.drawPolygon(slanted(box.adjusted(3, 3.5, -1 - slant, -3.5), slant))

    def arrow(painter: QPainter, theme: Theme, box: QRectF, is_up: bool) -> None:
        centre = box.center() + QPointF(5, 0)
        paint_arrow(painter, arrow_color(theme, is_up), centre, 0 if is_up else 180)

    def widened(painter: QPainter, theme: Theme, box: QRectF) -> None:
        fill, box = CellStyles(theme, ()).fill, box.adjusted(2, 3, 0, -3)
        painter.fillRect(box, theme.tint(fill, WIDENED))
        painter.fillRect(box.adjusted(0, 0, -12, 0), fill)

    group = "chosen rows" if scene.choices or scene.in_subset is None else scene.subset_name
    keys: list[LegendItem] = []
    if scene.coloring is not None:
        keys += map(swatch, colors, label_words(scene.coloring))
        keys += [swatch(None, MISSING)] if scene.has_classless else []
    elif scene.marked is not None:
        keys.append(LegendItem(vector, group))
    if scene.marked is not None:
        keys += [
            LegendItem(partial(arrow, is_up=True), "much commoner there"),
            LegendItem(partial(arrow, is_up=False), "much rarer"),
            LegendItem(partial(cell, slant=0), "absent"),
        ]
    keys.append(LegendItem(widened, "pale part: room for the name, not rows"))
    if any(scene.board.bargrams[line].is_set for line in scene.lines):
        keys.append(LegendItem(partial(cell, slant=4), "several to a row"))
    if picked_name is not None:
        keys.append(LegendItem(partial(cell, slant=0, is_picked=True), picked_name[:40]))
    return tuple(keys)
