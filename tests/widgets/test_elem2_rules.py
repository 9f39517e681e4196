import threading

import numpy as np
import pytest
from AnyQt.QtCore import QPoint, Qt
from AnyQt.QtTest import QTest
from Orange.data import Table
from Orange.preprocess import Continuize, Discretize

from benchmarks.tables import noisy_concept
from orangecontrib.catviz.columns import open_rows
from orangecontrib.catviz.coordinates.picks import RULE
from orangecontrib.catviz.discretize import EqualDepth
from orangecontrib.catviz.rules import ELEM2Learner
from orangecontrib.catviz.rules.simple.ranking import SimpleRanking
from orangecontrib.catviz.views.rules.table import ACCURACY, CLASSES, PREMISE
from orangecontrib.catviz.views.style.colors import default_colors
from orangecontrib.catviz.widgets.owelem2rules import OWELEM2Rules
from tests.tables import Text, cells, many_classes, orders, table

HEART = Table("heart_disease")
MODEL = ELEM2Learner()(HEART)


@pytest.fixture
def rules(place):
    return place(OWELEM2Rules, {"view": "axes"}).show().send(HEART)


@pytest.fixture
def grid(place):
    return place(OWELEM2Rules).show().send(HEART)


def listed(driver):
    return [rule for _, rule in driver.widget.views.table.rows]


def click_row(driver, row, modifier=Qt.NoModifier):
    view = driver.widget.views.table
    index = view.model().index(row, PREMISE)
    view.scrollTo(index)
    QTest.mouseClick(view.viewport(), Qt.LeftButton, modifier, view.visualRect(index).center())
    return driver.wait()


def test_a_narrow_list_keeps_room_for_the_conditions(rules):
    view = rules.widget.views.table
    rules.widget.resize(rules.widget.minimumSize())
    assert click_row(rules, 0).widget.views.table.isColumnHidden(CLASSES)
    assert view.columnWidth(PREMISE) > 0.3 * view.width()
    assert len(rules.output("Selected Data")) == MODEL.rules[0].covers(HEART).sum()
    assert not rules.show().widget.views.table.isColumnHidden(CLASSES)


def test_a_learner_goes_out_without_data(place):
    assert place(OWELEM2Rules).output("Learner")(HEART).rules == MODEL.rules


def test_the_list_the_model_and_the_table_agree(rules):
    assert listed(rules) == rules.output("Model").rules == MODEL.rules
    assert cells(rules.output("Rules"), "If") == [rule.premise for rule in MODEL.rules]
    assert rules.output("Rules").get_column("Rows").tolist() == [r.coverage for r in MODEL.rules]


def test_selected_rules_output_the_rows_that_any_covers(rules):
    model, last = rules.output("Model"), len(MODEL.rules) - 1
    selected = click_row(click_row(rules, 0), last, Qt.ControlModifier).output("Selected Data")
    covered = MODEL.rules[0].covers(HEART) | MODEL.rules[last].covers(HEART)
    assert selected.ids.tolist() == HEART.ids[covered].tolist()
    assert (RULE, str(MODEL.rules[last])) in rules.keys
    assert rules.output("Model") is model


def test_escape_in_the_list_clears_the_selection(rules):
    click_row(rules, 0).key(rules.widget.views.table, Qt.Key_Escape)
    assert (rules.widget.views.table.selected, rules.output("Selected Data")) == ([], None)
    assert rules.widget.isVisible()


def test_a_click_in_the_picture_selects_in_the_list(rules):
    key = rules.keys[0]
    assert rules.click(key).widget.views.table.selected == [key[1]]


def test_each_row_gets_its_prediction_rule_and_match(rules):
    data = rules.output("Data")
    np.testing.assert_array_equal(data.get_column("Prediction"), MODEL(HEART))
    covered = np.array([rule.covers(HEART) for rule in MODEL.rules])
    for at, (rule, match) in enumerate(
        zip(data.get_column("Rule"), cells(data, "Match"), strict=True)
    ):
        classes = {MODEL.rules[own].target for own in np.flatnonzero(covered[:, at])}
        assert match in {0: ("none",), 1: ("single",), 2: ("multiple",)}[len(classes)]
        assert not classes or covered[int(rule), at]


def test_sorting_keeps_the_selection(rules):
    head = click_row(rules, 0).widget.views.table.horizontalHeader()
    QTest.mouseClick(
        head.viewport(), Qt.LeftButton, pos=QPoint(head.sectionViewportPosition(ACCURACY) + 15, 8)
    )
    assert listed(rules) == sorted(MODEL.rules, key=lambda rule: rule.expected_accuracy)
    assert rules.widget.views.table.selected == [str(MODEL.rules[0])]


def test_filtering(rules):
    rules.choose("Grid").choose("1")
    QTest.keyClicks(rules.widget.search_edit, "CHEST")
    rules.wait()
    assert (
        listed(rules) == [r for r in MODEL.rules if r.target == "1" and "chest" in r.premise] != []
    )
    assert {key[1] for key in rules.keys} == set(map(str, listed(rules)))
    assert len(rules.output("Rules")) == len(MODEL.rules)


def test_every_option_reaches_learner_and_model(rules):
    controls = rules.press("Keep it simple").press("Allow “not”").widget.controls
    for name, value in {
        "min_accuracy": 80,
        "min_quality": 2,
        "min_coverage": 15,
        "max_length": 3,
    }.items():
        rules.enter(getattr(controls, name), value)
    rules.enter(controls.learner_name, "Mine")
    options = {"min_accuracy": 0.8, "min_quality": 2, "min_coverage": 15, "max_length": 3}
    expected = ELEM2Learner(False, negations=False, **options)(HEART).rules
    assert rules.output("Model").rules == rules.output("Learner")(HEART).rules == expected
    assert rules.output("Model").name == "Mine"


def test_a_preprocessor_is_used_and_let_go(rules):
    rules.send(Table("iris")).send(Discretize(EqualDepth(3)), "Preprocessor")
    assert rules.output("Model").domain["petal length"].is_discrete
    assert len(rules.keys) == 1
    assert rules.send(None, "Preprocessor").output("Model").domain["petal length"].is_continuous


def test_rules_on_columns_that_a_preprocessor_made_are_drawn(rules):
    assert len(rules.send(Continuize(), "Preprocessor").keys) == 1
    assert any("=" in name for name in rules.picture.drawing.places)
    assert any("=" in name for name in rules.choose("Grid").picture.drawing.names)
    rules.choose("List and axes")
    assert "thal" in click_row(rules, 0).output("Selected Data").domain


def test_the_picture_has_the_axes_of_the_rules_in_view(rules):
    needed = {condition.variable.name for condition in MODEL.rules[1].conditions}
    assert click_row(rules, 1).keys == [(RULE, MODEL.rules[1].text)]
    assert set(rules.picture.drawing.places) == {*needed, "diameter narrowing"}
    color = rules.picture.content.coloring.color(MODEL.rules[1], rules.picture.theme)
    assert color == default_colors(2)[MODEL.rules[1].code]


def test_a_rare_class_is_not_predicted_by_rules_that_are_mostly_wrong(rules):
    x = ["p"] * 400 + ["q"] * 400
    rules.send(table("y", x=x, y=list("n" * 380 + "y" * 140 + "n" * 280)))
    assert listed(rules) == rules.output("Model").rules == []
    assert "Always guessing “n” is right for 82%" in rules.picture.message


def test_disconnecting_stops_a_long_fit(place):
    driver = place(OWELEM2Rules, {"simplify": False}).send(
        noisy_concept(50_000, noise=0.5), wait=False
    )
    while driver.widget.source is None:
        QTest.qWait(5)
    future = driver.widget.task.future
    QTest.qWait(300)
    assert not future.done()
    driver.send(None)
    stopped = threading.Event()
    future.add_done_callback(lambda _: stopped.set())
    assert stopped.wait(20)
    assert driver.wait().output("Model") is None


@pytest.mark.long
def test_a_long_list_is_whole_and_its_report_says_that_it_is_not(place):
    driver = place(OWELEM2Rules, {"simplify": False}).send(noisy_concept(2000, noise=0.5))
    count = len(driver.output("Model").rules)
    assert len(driver.output("Rules")) == len(listed(driver)) == count > 150
    driver.widget.create_report_html()
    assert f"The first 100 of {count} rules" in driver.widget.report_html


def test_messages(rules):
    genres = Text(["Drama|War", "Comedy", "War|Drama", "Comedy|War", "Drama"])
    rules.send(table("y", genres=genres, k=[1] * 5, y=[*"abab", None]))
    for words in ("1 row with no value in 'y'", "'genres' as multiple", "'k' (the same"):
        assert words in rules.messages()
    assert listed(rules)[0].premise == "genres has Drama"
    assert len(rules.output("Data")) == 5
    assert (
        "No column holds"
        in rules.send(table(note=Text([f"note {at}" for at in range(60)]))).picture.message
    )


# The grid, and the figures


def test_the_grid_has_every_rule_and_a_headline_from_held_out_rows(grid):
    assert grid.keys == [(RULE, rule.text) for rule in MODEL.rules]
    expected = f"{MODEL.expected_accuracy:.0%} right on unseen rows, against 54% by guessing"
    assert grid.picture.caption.title.endswith(expected)
    selected = grid.click(grid.keys[0]).key(grid.picture, Qt.Key_Down).output("Selected Data")
    assert selected.ids.tolist() == HEART.ids[MODEL.rules[1].covers(HEART)].tolist()
    assert grid.choose("List and axes").picture.selection == [(RULE, MODEL.rules[1].text)]


def test_a_track_is_filled_for_the_share_of_the_rows_that_a_condition_lets_through(grid):
    source, tracks = open_rows(HEART), grid.widget.fit.tracks
    for condition in {own for rule in MODEL.rules for own in rule.conditions}:
        filled = sum(end - start for start, end in tracks[condition.heading].spans([condition]))
        known = ~np.isnan(HEART.get_column(condition.variable))
        assert filled == pytest.approx(condition.holds(source)[known].mean())


def test_a_narrow_grid_loses_no_condition(grid):
    grid.widget.resize(grid.widget.minimumSize())
    drawing = grid.wait().picture.drawing
    assert len(drawing.names) < len(grid.widget.fit.tracks)
    assert all(
        sum(map(len, row.cells.values())) >= len(row.rule.conditions)
        for row in drawing._rows.values()
    )


def test_the_rules_come_before_their_estimate(place, monkeypatch):
    held, validated = threading.Event(), SimpleRanking._validated
    monkeypatch.setattr(SimpleRanking, "_validated", lambda *own: held.wait(30) and validated(*own))
    driver = place(OWELEM2Rules).show().send(Table("iris"), wait=False)
    while driver.output("Model") is None:
        QTest.qWait(5)
    assert (driver.picture.caption.title, len(driver.keys)) == ("Rules for iris", 3)
    assert not driver.widget.curve_slider.slider.isEnabled()
    held.set()
    assert "unseen" in driver.wait().picture.caption.title


def test_the_slider_and_the_curve_choose_the_number_of_rules(grid, place):
    chooser, knee = grid.widget.curve_slider, len(MODEL.rules)
    assert chooser.slider.value() == knee < chooser.slider.maximum()
    assert len(grid.key(chooser.slider, Qt.Key_Right).keys) == knee + 1
    at = chooser.plot.from_sheet(chooser.plot.drawing.centre_of(2))
    QTest.mouseClick(chooser.plot.viewport(), Qt.LeftButton, pos=at)
    expected = ELEM2Learner(max_rules=2)(HEART)
    assert (
        grid.wait().output("Model").rules == grid.output("Learner")(HEART).rules == expected.rules
    )
    assert grid.output("Model")(HEART).tolist() == expected(HEART).tolist()
    assert place(OWELEM2Rules, grid.settings()).send(HEART).output("Model").rules == expected.rules
    assert grid.press("Reset").output("Model").rules == MODEL.rules


def test_fewer_rules_are_offered_where_they_do_as_well(place):
    driver = place(OWELEM2Rules, {"simplify": False}).show().send(noisy_concept(400, 8, noise=0.2))
    usual, button = driver.output("Model"), driver.widget.curve_slider.fewer
    fewer = driver.press(button.text()).output("Model")
    assert len(fewer.rules) < len(usual.rules) - 1
    assert fewer.expected_accuracy >= usual.expected_accuracy - 0.005
    assert not button.isVisible()


def test_long_names_and_numbers_stay_whole_and_apart(place):
    start = "Please tell us how much you spent on each of these things in the last year: "
    rent, food = np.random.default_rng(0).integers(1, 30, size=(2, 300)) * 1_000_000
    columns = {f"{start}rent": rent.tolist(), f"{start}food": food.tolist()}
    data = table("y", y=np.where((rent > 2e7) & (food < 1e7), "a", "b").tolist(), **columns)
    drawing = place(OWELEM2Rules).show().send(data).picture.drawing
    assert sorted(drawing._titles) == [["food"], ["rent"]]
    assert sorted(drawing._rows[drawing.keys[0]].cells.values()) == [["< 9.5M"], ["≥ 20.5M"]]


def test_noise_is_said_to_be_noise(place):
    driver = place(OWELEM2Rules).show().send(noisy_concept(2_000, noise=0.5))
    assert "No rule for answer beats chance" in driver.picture.message
    assert driver.output("Model").rules == []


# Questions

ORDERS = orders(size=240)


def asked_about(driver):
    return {c.variable.name for rule in driver.output("Model").rules for c in rule.conditions}


def test_a_raw_table_is_explained_without_what_restates_the_answer(place):
    driver = place(OWELEM2Rules).show().send(ORDERS)
    assert driver.picture.caption.title.startswith("Rules for region")
    assert "Set aside: town" in driver.widget.obvious_bar.label.text()
    assert "town" not in asked_about(driver) != set()
    assert asked_about(driver.press("Use Them")) == {"town"}
    assert driver.output("Data").domain.attributes == ORDERS.domain.attributes


def test_a_widget_of_0_1_sets_nothing_aside(place):
    driver = place(OWELEM2Rules, {"__version__": 1, "picked": ["IF a THEN b"]})
    assert asked_about(driver.send(orders("region", size=200))) == {"town"}
    assert "IF a THEN b" in driver.messages()


def test_a_number_is_explained_as_high_or_from_a_threshold(place):
    driver = place(OWELEM2Rules, {"explained": "price"}).show().send(ORDERS)
    form = driver.widget.question_form
    assert asked_about(driver) & {"product", "code"}
    assert "total" not in asked_about(driver)
    driver.choose("From a threshold").enter(form.threshold, "42,5")
    totals = driver.output("Model").totals
    assert totals[1] == np.sum(ORDERS.get_column("price") >= 42.5)
    assert place(OWELEM2Rules, driver.settings()).send(ORDERS).output("Model").totals == totals
    assert "“much” is no threshold" in driver.enter(form.threshold, "much").messages()
    assert "no column 'price'" in driver.send(Table("iris")).messages()


def test_a_member_of_a_set_is_explained(place):
    tags = Text(["war|drama", "comedy", "drama", "comedy|war"] * 10)
    data = table(mood=["sad", "glad"] * 20, size=list("ssbb") * 10, tags=tags)
    driver = place(OWELEM2Rules).show().send(data).choose("tags")
    rules = driver.choose("drama", driver.widget.question_form.part).output("Model").rules
    assert ("mood is sad", "with drama") in [(rule.premise, rule.target) for rule in rules]


def test_a_subset_is_explained_until_a_column_is_chosen(place):
    chairs = ORDERS[ORDERS.get_column("product") == 0]
    driver = (
        place(OWELEM2Rules, {"explained": "code"}).show().send(ORDERS).send(chairs, "Data Subset")
    )
    assert driver.output("Model").totals[1] == len(chairs)
    assert "chosen by" in driver.widget.obvious_bar.label.text()
    assert asked_about(driver) & {"price", "product", "code"} == {"price"}
    assert driver.choose("region").output("Model").domain.class_var.name == "region"
    assert driver.choose("Data Subset").output("Model").totals[1] == len(chairs)


def test_too_many_classes_are_refused_and_another_column_can_be_chosen(place):
    data = many_classes()
    driver = place(OWELEM2Rules).show().send(data)
    assert "300 classes" in driver.messages()
    assert asked_about(driver.choose("g")) == {"x"}
