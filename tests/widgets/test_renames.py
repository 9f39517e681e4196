"""A category that is renamed upstream stays chosen."""

import pytest
from Orange.data import DiscreteVariable, Domain, Table

from orangecontrib.catviz.widgets.owcategoryprofiles import OWCategoryProfiles
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.owsimilaritygraph import OWSimilarityGraph


@pytest.mark.parametrize("cls", [OWDiscriminator, OWCategoryProfiles, OWSimilarityGraph])
def test_the_same_rows_stay_selected(cls, place):
    zoo = Table("zoo")
    driver = place(cls, {"first": ["fish"], "second": ["bird"]}).show().send(zoo)
    before = driver.click(driver.keys[-1]).output("Selected Data").ids.tolist()
    renamed = DiscreteVariable("type", [value.upper() for value in zoo.domain.class_var.values])
    domain = Domain(zoo.domain.attributes, renamed, zoo.domain.metas)
    driver.send(Table.from_numpy(domain, zoo.X, zoo.Y, zoo.metas, ids=zoo.ids))
    assert driver.output("Selected Data").ids.tolist() == before
    assert "fish" not in repr(driver.settings())
