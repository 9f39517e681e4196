"""No label overlaps another or a node, or is cut by an edge."""

from itertools import combinations

import numpy as np
import pytest
from AnyQt.QtCore import QPointF, QRectF, QSizeF
from AnyQt.QtGui import QPainterPath
from Orange.data import Table

from orangecontrib.catviz.widgets.owhierarchicalmap import LAYOUTS, OWHierarchicalMap
from orangecontrib.catviz.widgets.owsimilaritygraph import OWSimilarityGraph
from tests.tables import reference, table


def crowd():
    generator = np.random.default_rng(0)
    groups = generator.integers(90, size=3000)
    columns = {f"x{at}": list(generator.normal(groups % (at + 3))) for at in range(5)}
    return table("g", g=[f"segment {'long ' * (g % 4)}{g}" for g in groups], **columns)


DATA = {"zoo": lambda: Table("zoo"), "soybean": lambda: reference("soybean.tab"), "crowd": crowd}
PICTURES = {"graph": (OWSimilarityGraph, {})} | {
    f"{root}{'' if aligned else ', unaligned'}": (
        OWHierarchicalMap,
        {"root": root, "align_leaves": aligned},
    )
    for root, _ in LAYOUTS
    for aligned in (True, False)
}


def shapes(drawing):
    labels, discs = [], []
    for at, tag in drawing.tags.items():
        path = QPainterPath()
        path.addRect(tag.box.adjusted(1, 1.5, -1, -1.5))  # a line's box is taller than its letters
        labels.append(tag.frame(drawing.centres[at]).map(path))
    for centre, radius in zip(drawing.centres, drawing.radii, strict=True):
        discs.append(QPainterPath())
        discs[-1].addEllipse(QPointF(*centre), radius - 0.5, radius - 0.5)
    return labels, discs


@pytest.mark.parametrize("data", DATA)
@pytest.mark.parametrize("kind", PICTURES)
def test_labels_are_clear(place, kind, data):
    picture = place(*PICTURES[kind]).send(DATA[data]()).picture
    whole = picture.content.full_size(QSizeF(640, 540), picture.theme)
    for size in (QSizeF(340, 300), QSizeF(640, 540), whole):
        drawing = picture.content.lay_out(size, picture.theme)
        labels, discs = shapes(drawing)
        assert labels
        sheet = QRectF(QPointF(), drawing.size)
        assert all(sheet.contains(shape.boundingRect()) for shape in labels + discs)
        assert not any(one.intersects(other) for one, other in combinations(labels, 2))
        assert not any(label.intersects(disc) for label in labels for disc in discs)
        if kind == "graph":
            assert not any(one.intersects(other) for one, other in combinations(discs, 2))
    assert drawing.remark == "", "a saved image names every category"
