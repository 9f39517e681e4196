import threading
from pathlib import Path

import numpy as np
import pytest
from AnyQt.QtCore import QPoint, Qt
from AnyQt.QtTest import QTest
from Orange.data import Table
from Orange.widgets.visualize.utils.plotutils import PlotWidget

from benchmarks.surveys import planted, survey
from orangecontrib.catviz import workflows
from orangecontrib.catviz.columns.reading.hints import FULL
from orangecontrib.catviz.summaries import GuidedSummary
from orangecontrib.catviz.summaries.search import Search
from orangecontrib.catviz.views.summary.drawing import POINT
from orangecontrib.catviz.views.summary.panel import AGGREGATE, EVERY, MORE
from orangecontrib.catviz.widgets.owguidedsummary import OWGuidedSummary
from tests.tables import Text, cells, table

CARS = Table(str(Path(workflows.__file__).with_name("cars.tab")))
JAPAN, USA, MIDDLING = ("origin", "Japan"), ("origin", "USA"), ("weight", "2800 – 3299")


@pytest.fixture
def cars(place):
    return place(OWGuidedSummary).show().send(CARS).click((MORE, EVERY))


def shades(driver):
    scene = driver.widget.scene
    return {
        (c.name, label): own[at]
        for c, own in scene.shades.items()
        for at, label in enumerate(c.labels)
    }


def click(driver, control):
    QTest.mouseClick(control, Qt.LeftButton)
    return driver.wait()


def click_finding(driver, at):
    picture = driver.widget.findings_picture
    QTest.mouseClick(
        picture.viewport(), Qt.LeftButton, pos=picture.from_sheet(picture.drawing.centre_of(at))
    )
    return driver.wait()


def test_buttons_toggle_and_the_outputs_follow(cars):
    assert cars.picture.caption.title == "Mean mpg by year"
    cars.click(MIDDLING).click(USA).click(JAPAN)
    weight, origin = CARS.get_column("weight"), np.array(cells(CARS, "origin"))
    count = np.sum((weight >= 2800) & (weight < 3300) & (origin != "Europe"))
    assert cars.picture.caption.notes[0] == f"{count} of 392 rows"
    assert len(cars.output("Selected Data")) == count
    chosen, summary = (
        cars.click(USA).click(MIDDLING).output("Selected Data"),
        cars.output("Summary"),
    )
    assert (len(chosen), set(cells(chosen, "origin"))) == (79, {"Japan"})
    means = [
        chosen.Y[chosen.get_column("year") == year].mean() for year in summary.get_column("year")
    ]
    assert summary.get_column("mean mpg") == pytest.approx(means)
    assert cars.press("Undo").picture.selection == [MIDDLING, JAPAN]
    assert cars.click(
        cars.picture.frame.chips.placed[0][2].center().toPoint()
    ).picture.selection == [JAPAN]
    assert cars.press("All Rows").output("Selected Data") is None


def test_shading_is_current_for_the_active_guide(cars):
    guide, rows = (
        GuidedSummary(CARS, "year", "mpg", "median", reading=FULL),
        cars.widget.guide_list.rows,
    )
    click(cars.click(JAPAN).click((AGGREGATE, "median")), rows["trend"][1])
    assert shades(cars) == guide.shading({"origin": ["Japan"]}, "trend")
    assert shades(click(cars, rows["max"][2])) == guide.shading({"origin": ["Japan"]}, "max", True)
    buttons = cars.picture.drawing.panel.buttons
    assert (
        max(button.shade or 0 for button, _ in buttons.values() if button.key[0] != AGGREGATE) == 1
    )
    assert {button.shade for button, _ in buttons.values() if button.key[0] in ("year", "mpg")} == {
        None
    }


def test_guides_are_removed_and_added(cars):
    guides = cars.widget.guide_list
    for name in ("value", "min", "max"):
        click(cars, guides.rows[name][3])
    assert cars.widget.scene.discrepancy.name == "trend"
    assert shades(click(cars, guides.rows["trend"][3])) == {}
    assert "Add a guide" in cars.widget.findings_picture.message
    entries = {entry.text(): entry for entry in guides.add.menu().actions()}
    assert list(entries) == ["Lowest point", "Highest point", "Values", "Trend"]
    entries["Values"].trigger()
    assert cars.wait().widget.scene.discrepancy.name == "value"


def test_the_ghost_is_the_line_that_the_click_gives(cars):
    ghost = cars.click(JAPAN).point(cars.place(USA)).picture.drawing.ghost
    assert "324 rows" in cars.picture.drawing.remark
    assert cars.click(USA).widget.scene.lines.y == pytest.approx(ghost)
    assert cars.widget.scene.reference.n.sum() == 392
    assert cars.point(QPoint(2, 2)).picture.drawing.ghost is None


def test_the_line_glides(cars):
    before = cars.click(JAPAN).picture.drawing.state.y
    after = cars.press("Undo").picture.drawing.state.y
    cars.picture.animation.setCurrentTime(cars.picture.animation.duration() // 2)
    assert cars.picture.drawing.state.y == pytest.approx((before + after) / 2)


def test_the_buttons_of_x_and_y_zoom(cars):
    left, right, *_ = cars.click(("year", "< 1972")).picture.drawing.state.limits
    assert 1969.5 < left < right < 1972.5
    assert cars.click(("mpg", "< 15")).picture.drawing.state.limits[3] < 22


def test_bands_and_points(cars):
    lines = cars.widget.scene.lines
    assert cars.picture.drawing.state.margin == pytest.approx(lines.margin)
    assert cars.choose("Standard deviation").picture.drawing.state.margin == pytest.approx(
        lines.deviation
    )
    assert np.isnan(cars.choose("None").picture.drawing.state.margin).all()
    assert "29 rows" in cars.picture.drawing.tooltip([(POINT, 0, 0)])


def test_bars_lines_and_every_value(cars):
    widget = cars.widget
    assert cells(cars.choose("origin", widget.x_choice).output("Summary"), "origin") == [
        "Europe",
        "Japan",
        "USA",
    ]
    assert not widget.guide_list.rows["crossings"][0].isVisible()
    assert len(cars.choose("cylinders", widget.split_choice).output("Summary")) == 9
    assert widget.guide_list.rows["crossings"][0].isVisible()
    cars.choose("(one line)").choose("horsepower", widget.x_choice).choose("(count rows)")
    assert cars.picture.caption.title == "Rows by horsepower"
    assert len(cars.output("Summary")) < 30
    assert len(cars.press("Every value").output("Summary")) == 93


def test_a_finding_is_applied_and_undone(place):
    data = planted(survey(0, 5000, 4), {"c1": ["b"], "c3": ["a"]}, "value")
    driver = place(OWGuidedSummary, {"x_name": "x"}).show().send(data)
    assert cells(driver.output("Findings"), "Where") == ["c1 is b and c3 is a"]
    rows = driver.output("Findings").get_column("Rows")[0]
    assert len(click_finding(driver, 0).output("Selected Data")) == rows
    assert len(driver.output("Findings")) == 0
    assert driver.press("Undo").picture.selection == []
    assert "c1 is b and c3 is a" not in cells(driver.choose("1 button").output("Findings"), "Where")


def test_a_reversal_stands_first_and_splits_the_chart(cars):
    cars.choose("acceleration", cars.widget.x_choice)
    assert cells(cars.output("Findings"), "Finding")[0].startswith(
        "Within every group of horsepower"
    )
    assert click_finding(cars, 0).picture.caption.title.endswith("and horsepower")
    assert cars.press("Undo").widget.scene.chart.split is None


def test_with_no_findings_it_says_what_was_searched(place):
    driver = place(OWGuidedSummary, {"x_name": "x"}).show().send(survey(0, 5000, 3))
    assert driver.widget.findings_picture.content.assurance().startswith(
        "Nothing stands out. Tried 126 subsets of 20 rows or more: 18 buttons in 3 columns"
    )


def test_findings_appear_while_the_search_goes_on_and_it_can_be_stopped(place, monkeypatch):
    gate, extend = threading.Event(), Search._extend

    def held(self, parent, *arguments):
        gate.wait(30 * len(parent))
        extend(self, parent, *arguments)

    monkeypatch.setattr(Search, "_extend", held)
    driver = place(OWGuidedSummary).show().send(CARS, wait=False)
    while driver.widget.findings is None:
        QTest.qWait(5)
    assert driver.widget.findings_picture.caption.title.endswith("findings, searching…")
    assert (driver.output("Findings"), len(driver.output("Summary"))) == (None, 13)
    assert len(driver.press("Stop").output("Findings")) > 0
    assert driver.widget.findings_picture.caption.title.endswith("stopped")
    gate.set()
    assert driver.press("Search").widget.findings.is_done


def test_members_and_many_values_are_buttons(place):
    data = table(
        x=[1, 2] * 1500,
        y=[0.5, 1.5, 4] * 1000,
        shop=[f"shop {at % 100}" for at in range(3000)],
        tags=Text(["a|b", "b", "c|a"] * 1000),
    )
    driver = place(OWGuidedSummary).show().send(data)
    assert len(driver.click(("tags", "a")).output("Selected Data")) == 2000
    assert ("shop", "shop 99") not in driver.keys
    assert (
        len(driver.click((MORE, "shop")).click(("shop", "shop 99")).output("Selected Data")) == 20
    )


def test_what_cannot_be_drawn_is_said_and_can_be_mended(place):
    data = table(x=[1, 2, None, 3], y=[1, np.inf, 3, 4], blank=[None] * 4)
    driver = place(OWGuidedSummary, {"pressed": [("gone", "a")]}).show().send(data)
    assert "Left out 2 rows" in driver.messages()
    assert "gone: a" in driver.messages()
    assert "'blank'" in driver.choose("blank", driver.widget.y_choice).picture.message
    assert len(driver.choose("y", driver.widget.y_choice).output("Summary")) == 2


def test_the_chart_leads_and_the_darkest_columns_come_first(place):
    driver = place(OWGuidedSummary).show().send(CARS)
    drawing, darkest = driver.picture.drawing, max(shades(driver).items(), key=lambda own: own[1])
    assert drawing.head_height > 0.55 * driver.picture.exposed().height()
    shown = list(dict.fromkeys(name for name, _ in driver.keys))
    assert (len(shown), darkest[0][0] in shown[:2]) == (4, True)
    for width in range(1_000, 1_256, 50):  # at some of which a longer legend takes another line
        driver.widget.resize(width, driver.widget.height())
        before = driver.wait().place(driver.keys[3])
        assert driver.click(driver.keys[0]).place(driver.keys[3]) == before


def test_the_scale_fits_the_line_and_grows_only_for_a_preview(cars):
    y, (*_, bottom, top) = cars.widget.scene.lines.y, cars.picture.drawing.state.limits
    assert np.ptp(y) > 0.6 * (top - bottom)
    drawing = cars.point(cars.place(("origin", "Europe"))).wait().picture.drawing
    assert top < np.nanmax(drawing.ghost) < drawing.state.limits[3]
    assert cars.point(QPoint(2, 2)).wait().picture.drawing.state.limits[3] == top


def test_the_chart_zooms_pans_and_fits(cars):
    picture, plot = cars.picture, cars.picture.findChild(PlotWidget)
    at = plot.geometry().center()
    value = picture.drawing.plots[0].value_at(at.x())
    picture.zoom_by(3, at)
    assert np.ptp(plot.viewRange()[0]) == pytest.approx(1 / 3)
    assert picture.drawing.plots[0].value_at(at.x()) == pytest.approx(value, abs=0.02)
    cars.drag(at, at + QPoint(60, 0))
    assert picture.drawing.plots[0].value_at(at.x() + 60) == pytest.approx(value, abs=0.02)
    assert cars.press("Fit") and plot.viewRange()[0] == [0, 1]


def test_the_marks_lie_where_the_axes_say(cars):
    chart, plot = cars.picture.charts[0], cars.picture.drawing.plots[0]
    box = chart.view_box.sceneBoundingRect().translated(plot.area.topLeft())
    assert box.getCoords() == pytest.approx(plot.box.getCoords(), abs=1)
