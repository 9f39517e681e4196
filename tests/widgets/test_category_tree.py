import pickle

import numpy as np
import pytest
from AnyQt.QtCore import Qt
from AnyQt.QtTest import QTest
from Orange.data import Table
from Orange.widgets.evaluate.owpredictions import OWPredictions
from Orange.widgets.visualize.owtreeviewer import OWTreeGraph

from orangecontrib.catviz.widgets.owcategorytree import OWCategoryTree
from tests.tables import Text, cells, table

ZOO = Table("zoo")
BASKETS = table(s=Text(["a|b", "b|c", "c", "a|c"] * 20), kind=Text(["x", "x", "y", ""] * 20))


@pytest.fixture
def zoo(place):
    return place(OWCategoryTree).show().send(ZOO)


def node(driver, name):
    return next(own.key for own in driver.picture.content.nodes if own.name == name)


def test_a_node_gives_its_path_its_table_and_its_rows(zoo):
    zoo.click(node(zoo, "fins is 1?"))
    rows = np.all(
        [ZOO.get_column(n) == v for n, v in (("milk", 0), ("feathers", 0), ("backbone", 1))], 0
    )
    assert zoo.output("Selected Data").ids.tolist() == ZOO.ids[rows].tolist()
    shown = zoo.widget.table.content
    assert shown.paths == [("milk is 0", "feathers is 0", "backbone is 1")]
    assert [texts for _, texts in shown.rows()] == [
        ("fish", "13", "57%", "100%"),
        ("reptile", "5", "22%", "100%"),
        ("amphibian", "4", "18%", "100%"),
    ]
    zoo.click(node(zoo, "fish"), Qt.ShiftModifier).click(node(zoo, "bird"), Qt.ShiftModifier)
    assert len(zoo.output("Selected Data")) == zoo.widget.table.content.counts.sum() == 42


def test_folding_changes_the_picture_alone(zoo):
    model = zoo.output("Model")
    assert len(zoo.enter(zoo.widget.controls.splits, 1).keys) == 3
    QTest.mouseDClick(zoo.picture.viewport(), Qt.LeftButton, pos=zoo.place(node(zoo, "bird")))
    assert len(zoo.wait().keys) == 5
    assert len(zoo.menu(node(zoo, "milk is 1?"), "Open or Close").keys) == 1
    assert len(zoo.menu(None, "Undo Opening and Closing").keys) == 3
    assert zoo.output("Model") is model
    assert str(zoo.output("Learner")(ZOO)) == str(model)


def test_a_short_name_keeps_its_figures(zoo):
    drawing = zoo.picture.drawing
    label = drawing.tags[drawing.index[node(zoo, "fish")]].label
    assert [text for text, *_ in label.runs] == ["fish", "100% of 13"]


def test_no_label_touches_another(place):
    drawing = place(OWCategoryTree, {"splits": 200}).show().send(Table("titanic")).picture.drawing
    boxes = [tag.frame(drawing.centres[at]).mapRect(tag.box) for at, tag in drawing.tags.items()]
    assert len(boxes) == len(drawing.keys)
    assert all(box.right() <= drawing.size.width() for box in boxes)
    assert sum(one.intersects(other) for one in boxes for other in boxes) == len(boxes)


def test_noise_is_said_to_have_no_split(place):
    driver = place(OWCategoryTree).show().send(table("g", g=list("ab") * 20, x=list("ppqq") * 10))
    assert len(driver.keys) == 1
    assert "better than chance" in driver.messages()


@pytest.mark.parametrize(("data", "settings"), [(ZOO, {}), (BASKETS, {"chosen_column": "kind"})])
def test_the_model_works_in_oranges_widgets(place, data, settings):
    model = pickle.loads(pickle.dumps(place(OWCategoryTree, settings).send(data).output("Model")))
    viewer = place(OWTreeGraph).widget
    viewer.ctree(model)
    assert len(viewer.scene.nodes()) == len(model.branches) > 1
    yes = next(own for own in viewer.scene.nodes() if own.node_inst is model.root.children[0])
    yes.setSelected(True)
    assert len(model.get_instances([yes.node_inst])) == sum(model.branches[1].counts)
    assert model.path(1)[0] in yes.toolTip()

    predictions = place(OWPredictions)
    predictions.widget.insert_predictor(0, model)
    predictions.widget.set_data(data)
    predictions.widget.handleNewSignals()
    expected = [model.domain.class_var.values[int(at)] for at in model(data)]
    output = next(own for own in predictions.outputs().values() if isinstance(own, Table))
    assert cells(output, "Category Tree") == expected
