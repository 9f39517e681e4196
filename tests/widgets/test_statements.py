"""Weights, the obvious, tiny groups and the opening chart, as a user meets them."""

import numpy as np
import pytest

from orangecontrib.catviz.widgets.owcategorytree import OWCategoryTree
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.owguidedsummary import OWGuidedSummary
from orangecontrib.catviz.widgets.owlatentclasses import OWLatentClasses
from orangecontrib.catviz.widgets.owsimilaritygraph import OWSimilarityGraph
from tests.tables import case, cells, habits, orders, reference, table


def folded(driver):
    return driver.widget.obvious_bar.label.text()


def listed(driver):
    return list(dict.fromkeys(key[0] for key in driver.keys))


def test_one_click_uses_the_weight_and_a_menu_overrules_its_meaning(place):
    data = case("survey_weights")
    driver = place(OWDiscriminator).show().send(data)
    assert "looks like the rows' weights" in driver.messages()
    assert "weight" not in listed(driver)
    assert "for survey weights" in driver.press("Use as weight").messages()
    scores = driver.output("Scores")
    assert scores.get_column("Adjusted p").min() > 0.05
    assert scores.get_column("Rows in first").max() < len(data)
    assert "for counts" in driver.menu(None, "Weights", "Counts of rows").messages()
    reopened = place(OWDiscriminator, driver.settings()).send(data)
    assert reopened.output("Scores").get_column("Adjusted p").min() < 0.05


def test_the_obvious_is_one_click_away_and_marked_in_the_output(place):
    driver = place(OWDiscriminator).show().send(orders("region"))
    assert listed(driver)[0] == "km"
    assert {"town", "miles"}.isdisjoint(listed(driver))
    assert "each town lies within one region" in folded(driver)
    scores = driver.output("Scores")
    rows = list(zip(cells(scores, "Attribute"), cells(scores, "Obvious"), strict=True))
    assert [name for name, _ in rows[: len(driver.keys)]] == [key[0] for key in driver.keys]
    assert ("town", "each town lies within one region") in rows
    assert listed(driver.press("Show"))[0] == "km"
    assert {"town", "miles"} <= set(listed(driver))
    assert driver.picture.exposed().bottom() >= driver.picture.drawing.size.height() - 1
    assert "town" not in listed(driver.press("Hide"))


def test_the_tree_asks_the_obvious_only_when_it_is_shown(place):
    driver = place(OWCategoryTree).show().send(orders("region"))
    assert "town" not in str(driver.output("Model"))
    assert "town" in str(driver.press("Show").output("Model"))


def test_rows_chosen_by_borough_are_explained_by_something_else(place):
    taxis = reference("taxis.csv")
    queens = taxis[np.array(cells(taxis, "pickup_borough")) == "Queens"]
    driver = place(OWDiscriminator).show().send(queens, "Data Subset").send(taxis)
    assert {"pickup_borough", "pickup_zone"}.isdisjoint(listed(driver))
    assert "the rows were chosen by pickup_borough" in folded(driver)


def test_tiny_groups_are_not_most_alike_and_look_uncertain(place):
    driver = place(OWSimilarityGraph).show().send(habits([500, 500, 500, 1, 2]))
    title = driver.widget.inspector.picture.caption.title
    assert title.startswith("Most alike")
    assert "g3" not in title
    assert "g4" not in title
    assert [node.name for node in driver.picture.drawing.nodes if node.is_unsure] == ["g3", "g4"]
    assert "to place: g3, g4" in driver.messages()


def test_those_who_answered_nothing_are_counted_in_a_message(place):
    driver = place(OWLatentClasses).show().send(case("blank_respondents"))
    assert cells(driver.output("Data"), "Category").count("?") == 30
    assert "No class for 30 rows" in driver.messages()


def test_first_classes_show_before_the_fit_ends_but_are_not_sent(place, monkeypatch):
    driver, seen = place(OWLatentClasses).show(), []
    show = driver.picture.show_content
    monkeypatch.setattr(
        driver.picture,
        "show_content",
        lambda *given: (seen.append(driver.output("Data")), show(*given)),
    )
    driver.send(habits([2000, 2000]))
    assert len(seen) == 2
    assert seen[0] is None
    assert len(driver.output("Data").domain["Category"].values) == 2


def test_the_chart_opens_on_columns_that_share_rows(place):
    driver = place(OWGuidedSummary).show().send(case("event_rows"))
    assert driver.picture.caption.title == "Mean pulse by week"


def test_the_lists_stay_filled_when_x_and_y_share_no_rows(place):
    driver = place(OWGuidedSummary, {"x_name": "age", "y_name": "pulse"})
    driver.show().send(case("event_rows"))
    assert (
        "Mean pulse by week" in driver.choose("week", driver.widget.x_choice).picture.caption.title
    )


def test_the_chart_opens_on_a_pattern_and_not_on_an_identity(place):
    driver = place(OWGuidedSummary).show().send(orders(without=("town", "km", "miles")))
    assert driver.picture.caption.title in ("Mean total by product", "Mean price by product")


def test_a_table_without_numbers_opens_on_a_percentage(place):
    data = orders(without=("town", "code", "miles", "km", "price", "freight", "total"))
    late = np.random.default_rng(0).random(900) < 0.2 + 0.2 * data.get_column("region")
    data = table(region=cells(data, "region"), late=np.where(late, "yes", "no").tolist())
    driver = place(OWGuidedSummary).show().send(data)
    assert driver.picture.caption.title == "% of rows with late = yes by region"
    assert "late = no" in driver.choose("no", driver.widget.value_choice).picture.caption.title


@pytest.mark.parametrize("x", ["pickup", "pickup (hour)"])
def test_places_lead_the_findings_about_the_taxis_total(place, x):
    driver = place(OWGuidedSummary, {"x_name": x, "y_name": "total"})
    findings = driver.show().send(reference("taxis.csv")).widget.findings.found
    assert folded(driver).count("total = fare + tip + tolls + small extras") == 1
    assert not any({"fare", "tip", "tolls"} & set(own.constraints) for own in findings)
    assert all("Airport" in own.where or "borough" in own.where for own in findings[:2])
