import threading

import numpy as np
import pytest
from AnyQt.QtCore import QPoint, Qt
from AnyQt.QtTest import QTest
from Orange.data import Table
from Orange.preprocess import Continuize, Discretize

from benchmarks.tables import noisy_concept
from orangecontrib.catviz.coordinates.picks import RULE
from orangecontrib.catviz.discretize import EqualDepth
from orangecontrib.catviz.rules import ELEM2Learner
from orangecontrib.catviz.views.ruletable import ACCURACY, PREMISE, VOTE
from orangecontrib.catviz.widgets.owelem2rules import OWELEM2Rules
from tests.tables import Text, cells, table

HEART = Table("heart_disease")
MODEL = ELEM2Learner()(HEART)


@pytest.fixture
def rules(place):
    return place(OWELEM2Rules).show().send(HEART)


def listed(driver):
    return [rule for _, rule in driver.widget.table.rows]


def click_row(driver, row, modifier=Qt.NoModifier):
    view = driver.widget.table
    index = view.model().index(row, PREMISE)
    view.scrollTo(index)
    QTest.mouseClick(view.viewport(), Qt.LeftButton, modifier, view.visualRect(index).center())
    return driver.wait()


def test_a_narrow_list_keeps_room_for_the_conditions(rules):
    view = rules.widget.table
    rules.widget.resize(rules.widget.minimumSize())
    assert click_row(rules, 0).widget.table.isColumnHidden(VOTE)
    assert view.columnWidth(PREMISE) > 0.3 * view.width()
    assert len(rules.output("Selected Data")) == MODEL.rules[0].covers(HEART).sum()
    assert not rules.show().widget.table.isColumnHidden(VOTE)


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
    click_row(rules, 0).key(rules.widget.table, Qt.Key_Escape)
    assert (rules.widget.table.selected, rules.output("Selected Data")) == ([], None)
    assert rules.widget.isVisible()


def test_a_click_in_the_picture_selects_in_the_list(rules):
    key = rules.keys[1]
    assert rules.click(key).widget.table.selected == [key[1]]


def test_each_row_gets_its_prediction_rule_and_match(rules):
    data = rules.output("Data")
    np.testing.assert_array_equal(data.get_column("Prediction"), MODEL(HEART))
    covered = np.array([rule.covers(HEART) for rule in MODEL.rules])
    for at, (rule, match) in enumerate(
        zip(data.get_column("Rule"), cells(data, "Match"), strict=True)
    ):
        classes = {MODEL.rules[own].target for own in np.flatnonzero(covered[:, at])}
        assert match in {0: ("partial", "none"), 1: ("single",), 2: ("multiple",)}[len(classes)]
        assert not classes or covered[int(rule), at]


def test_sorting_keeps_the_selection(rules):
    head = click_row(rules, 0).widget.table.horizontalHeader()
    QTest.mouseClick(
        head.viewport(), Qt.LeftButton, pos=QPoint(head.sectionViewportPosition(ACCURACY) + 15, 8)
    )
    assert listed(rules) == sorted(MODEL.rules, key=lambda rule: rule.accuracy)
    assert rules.widget.table.selected == [str(MODEL.rules[0])]


def test_filtering(rules):
    rules.choose("1")
    QTest.keyClicks(rules.widget.search_edit, "THAL")
    rules.wait()
    assert (
        listed(rules) == [r for r in MODEL.rules if r.target == "1" and "thal" in r.premise] != []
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
    assert len(rules.keys) == len(listed(rules))
    assert rules.send(None, "Preprocessor").output("Model").domain["petal length"].is_continuous


def test_rules_on_columns_that_a_preprocessor_made_are_drawn(rules):
    assert len(rules.send(Continuize(), "Preprocessor").keys) == 6
    assert any("=" in name for name in rules.picture.drawing.places)
    assert "thal" in click_row(rules, 0).output("Selected Data").domain


def test_the_picture_has_the_axes_of_the_rules_in_view(rules):
    QTest.keyClicks(rules.widget.search_edit, MODEL.rules[0].premise)
    needed = {c.variable.name for rule in listed(rules.wait()) for c in rule.conditions}
    assert set(rules.picture.drawing.places) == {*needed, "diameter narrowing"}


def test_a_rare_class_is_not_predicted_by_rules_that_are_mostly_wrong(rules):
    x = ["p"] * 400 + ["q"] * 400
    rules.send(table("y", x=x, y=list("n" * 380 + "y" * 140 + "n" * 280)))
    assert [rule.target for rule in listed(rules)] == ["n"]
    assert "no better than always guessing the commonest class (82%)" in rules.messages()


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
    assert "'MEDV' holds numbers" in rules.send(Table("housing")).messages()
