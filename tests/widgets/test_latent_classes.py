import numpy as np
import pytest
from AnyQt.QtCore import Qt
from Orange.data import Table

from orangecontrib.catviz.categories import LatentClasses
from orangecontrib.catviz.widgets.owcategoryprofiles import OWCategoryProfiles
from orangecontrib.catviz.widgets.owcategorytree import OWCategoryTree
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.owhierarchicalmap import OWHierarchicalMap
from orangecontrib.catviz.widgets.owlatentclasses import OWLatentClasses
from orangecontrib.catviz.widgets.owsimilaritygraph import OWSimilarityGraph
from tests.tables import cells, reference

ZOO = Table("zoo")


def names(driver):
    return list(driver.output("Data").domain["Category"].values)


def test_it_chooses_the_number_and_a_click_overrules_that(place):
    driver = place(OWLatentClasses).show().send(ZOO)
    assert names(driver) == LatentClasses(choose_by="stability", plain_names=True).fit(ZOO).names
    assert names(driver)[0] == "milk, hair"
    shown = [segment.size for segment in driver.picture.content.segments]
    assert shown == [cells(driver.output("Data"), "Category").count(n) for n in names(driver)]
    driver.target = driver.widget.curve_picture
    assert len(names(driver.click(3))) == 3
    assert len(names(driver.key(driver.picture, Qt.Key_Right))) == 4
    assert 2 in driver.keys
    assert names(place(OWLatentClasses, driver.settings()).send(ZOO)) == names(driver)
    assert len(driver.output("Profiles").domain.attributes) == 5


def test_every_control_reaches_the_fit(place):
    driver = place(OWLatentClasses).show().send(ZOO)
    controls = driver.widget.controls
    assert len(names(driver.choose("Best fit, up to"))) == LatentClasses().fit(ZOO).k
    assert len(names(driver.enter(controls.max_k, 2))) == 2
    assert "More may fit better" in driver.messages()
    driver.choose("Exactly").enter(controls.k, 7).enter(controls.restarts, 2).enter(
        controls.seed, 3
    )
    assert driver.widget.outcome.mixture.history == LatentClasses(7, 2, 3).fit(ZOO).history


@pytest.mark.parametrize(
    "cls",
    [OWSimilarityGraph, OWHierarchicalMap, OWDiscriminator, OWCategoryProfiles, OWCategoryTree],
)
def test_the_other_widgets_offer_soft_membership(place, cls):
    data = Table("titanic")
    driver, output = place(cls).show().send(data), LatentClasses(2).fit(data)(data)
    assert not driver.widget.controls.soft.isVisible()
    driver.send(output).press("Count rows in part")
    assert driver.widget.model.sizes == pytest.approx(output.metas[:, 1:].astype(float).sum(axis=0))
    assert "soft membership" in driver.picture.caption.notes
    assert not list(driver.send(data).widget.Error.active)


@pytest.mark.long
def test_the_patents_story_on_msweb(place):
    finder = place(OWLatentClasses, {"choose_by": "bic"}).send(reference("msweb.tab.gz"))
    data = finder.output("Data")
    signs = {"Developer Workshop", "MS Office Info", "Knowledge Base"}
    segments = {sign: next(name for name in names(finder) if sign in name) for sign in signs}
    assert len(set(segments.values())) == 3
    for cls in (OWSimilarityGraph, OWHierarchicalMap):
        assert {frozenset([own]) for own in segments.values()} <= set(
            place(cls).show().send(data).keys
        )
    for sign, name in segments.items():
        scores = place(OWDiscriminator, {"first": [name]}).send(data).output("Scores")
        profiles = place(OWCategoryProfiles, {"focus": name}).send(data).output("Profiles")
        assert f"pages: {sign}" in cells(scores[:3], "Attribute")
        assert f"pages: {sign}" in cells(profiles[:6], "Attribute")
    tree = place(OWCategoryTree).send(data).output("Model")
    predicted = tree(reference("msweb.tab.gz"))
    assert np.mean(predicted == data.get_column("Category")) > 0.85
    assert set(segments.values()) <= {
        tree.domain.class_var.values[int(at)] for at in set(predicted)
    }
