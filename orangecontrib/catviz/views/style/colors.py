"""The colours of a column's values, and ways to mix colours."""

from collections.abc import Iterable, Sequence

import numpy as np
from AnyQt.QtGui import QColor
from Orange.data import DiscreteVariable
from Orange.widgets import gui  # noqa: F401  # importing it gives variables their colours
from Orange.widgets.utils.colorpalettes import DefaultRGBColors, Glasbey, LimitedDiscretePalette

from ...categories.partition import Color
from ...columns import Column
from ...columns.reading.colorwords import named_colors
from ...columns.reading.ratings import rating_scores
from ...columns.reading.scales import is_off_scale
from ...columns.reading.vocabulary import plain

WARM = QColor(222, 112, 24)  # for what calls for attention, beside the accent of the selection
_GREY = 150, 150, 150  # for a label that pools other values, or stands for the missing
_SEQUENCE = (200, 222, 232), (104, 166, 196), (34, 82, 132)
_DIVERGING = (178, 92, 34), (232, 172, 110), (216, 211, 198), (120, 176, 206), (38, 102, 156)
#: A printable colour of the same hue for each of Orange's default ones.
_PRINTABLE = (
    "#55aade #de604e #88bb54 #eea43e #e0cd52 #c470ba #4cbeb8 #8768cc #3e70c4 #e8c896 #96865a "
    "#865c38 #3e7c4c #a4a43e #2c8286 #a04444 #86488c"
).split()


def mix(start: QColor, end: QColor, share: float) -> QColor:
    (r, g, b, _), (to_r, to_g, to_b, _) = start.getRgbF(), end.getRgbF()
    return QColor.fromRgbF(r + (to_r - r) * share, g + (to_g - g) * share, b + (to_b - b) * share)


def translucent(color: QColor, opacity: float) -> QColor:
    return QColor(color.red(), color.green(), color.blue(), round(255 * min(opacity, 1)))


def _rgb(color: QColor | str) -> Color:
    own = QColor(color)
    return own.red(), own.green(), own.blue()


_MUTED = {
    tuple(own): _rgb(mix(QColor(*own), QColor(*_GREY), 0.42)) for own in Glasbey.palette.tolist()
}
_MUTED |= zip(map(tuple, DefaultRGBColors.palette.tolist()), map(_rgb, _PRINTABLE), strict=False)


def default_colors(count: int) -> list[QColor]:
    """Give what Orange would give to so many values, muted."""
    return [QColor(*_MUTED[tuple(own)]) for own in LimitedDiscretePalette(count).palette.tolist()]


def label_colors(column: Column) -> dict[str, Color]:
    """Give ranges a ramp, and categories the colours of their variable."""
    variable, labels = column.variable, column.labels
    if variable.is_continuous:
        return dict(zip(labels, _ramp(_SEQUENCE, np.linspace(0, 1, len(labels))), strict=True))
    own = variable if variable.is_discrete else DiscreteVariable("text", labels)
    colors = value_colors(own, column.is_scale)
    return {label: colors.get(label, _GREY) for label in labels}


def output_colors(column: Column) -> dict[str, Color]:
    """Give the colours for a column that is made from this one, which Orange's widgets will use."""
    variable = column.variable
    stored = (
        zip(variable.values, variable.colors.tolist(), strict=True) if variable.is_discrete else ()
    )
    return label_colors(column) | {label: tuple(own) for label, own in stored}


def value_colors(variable: DiscreteVariable, is_scale: bool) -> dict[str, Color]:
    """Keep colours that somebody chose. Orange's defaults are muted, or give way to a meaning."""
    labels, given = variable.values, list(map(tuple, np.asarray(variable.colors).tolist()))
    colors = {label: _MUTED.get(own, own) for label, own in zip(labels, given, strict=True)}
    if not all(own in _MUTED for own in given):
        return colors
    if is_scale:
        return _scale_colors(labels)
    return colors | {label: _rgb(own) for label, own in named_colors(labels).items()}


def label_qcolors(column: Column | None, labels: Iterable[str] | None = None) -> list[QColor]:
    """Give the colours of `labels`, or of all labels in their order."""
    colors = {} if column is None else label_colors(column)
    return [QColor(*colors[label]) for label in (colors if labels is None else labels)]


def _scale_colors(labels: Sequence[str]) -> dict[str, Color]:
    """A rating runs from orange through its neutral answer to blue, others from pale to dark."""
    steps = [label for label in labels if not is_off_scale(label)]
    signs = np.sign(np.array(rating_scores([plain(label) for label in steps]), dtype=float))
    if (signs < 0).any() and (signs > 0).any() and np.all(np.diff(signs) >= 0):
        before, after = np.cumsum((signs < 0)[::-1])[::-1], np.cumsum(signs > 0)
        reach = max(before[0], after[-1]) + 0.3
        colors = _ramp(_DIVERGING, 0.5 + (after - before) / reach / 2)
    else:
        colors = _ramp(_SEQUENCE, np.linspace(0, 1, len(steps)))
    return dict.fromkeys(labels, _GREY) | dict(zip(steps, colors, strict=True))


def _ramp(stops: Sequence[Color], places: np.ndarray) -> list[Color]:
    even = np.linspace(0, 1, len(stops))
    red, green, blue = (
        np.interp(places, even, own).astype(int).tolist() for own in np.array(stops).T
    )
    return list(zip(red, green, blue, strict=True))
