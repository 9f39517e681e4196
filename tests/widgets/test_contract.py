"""What every widget owes its user. Widgets are found as the canvas finds them."""

import ast
import csv
import html
import pickle
import re
import threading
from functools import wraps
from pathlib import Path
from pkgutil import resolve_name
from xml.etree import ElementTree

import numpy as np
import pytest
from AnyQt.QtCore import QPoint, Qt
from AnyQt.QtGui import QColor, QContextMenuEvent, QImage, QPalette
from AnyQt.QtSvg import QSvgRenderer
from AnyQt.QtTest import QTest
from AnyQt.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QCheckBox,
    QComboBox,
    QGroupBox,
    QLabel,
    QLineEdit,
    QMenu,
    QScrollArea,
)
from Orange.base import Model
from Orange.data import ContinuousVariable, Domain, Table
from Orange.misc import DistMatrix
from orangecanvas.registry import WidgetRegistry
from orangecanvas.scheme.readwrite import literal_dumps
from orangewidget.io import PngFormat, SvgFormat
from orangewidget.utils.visual_settings_dlg import SettingsDialog
from orangewidget.workflow.discovery import WidgetDiscovery

from orangecontrib.catviz import widgets, workflows
from orangecontrib.catviz.columns.descriptions import description_of
from orangecontrib.catviz.columns.memory.census import MemoryCensus
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.shared.selection import LearnerOutputs, SelectionOutputs
from tests.sweeps import sweep
from tests.tables import cells, table
from tests.widgets.awkward import TABLES, TEXTS, odd_texts
from tests.widgets.letters import drawn_by

PACKAGE = Path(widgets.__file__).parent


def discover():
    registry = WidgetRegistry()
    WidgetDiscovery(registry).process_category_package(widgets)
    return [resolve_name(description.qualified_name) for description in registry.widgets()]


DISCOVERED = discover()
#: Those that take a table. test_open_data.py has the contract of the one that gives it.
WIDGETS = [cls for cls in DISCOVERED if cls.get_signals("inputs")]
_FITTING = "Brief", "ELEM2 Rules", "Latent Classes"  # which take as long as all the others
every_widget = pytestmark = pytest.mark.parametrize(
    "cls",
    sweep(WIDGETS, quick=[cls for cls in WIDGETS if cls.name not in _FITTING]),
    ids=lambda cls: cls.name,
)


JARGON = (
    r"kullback|divergence|hamming|linkage|bayes|alpha|entropy|homogeneity|likelihood|\bBIC\b|seed"
    r"|membership|smoothing|pooled rows|\bguides?\b|(?-i:By Size)|quality|the subset"
)

#: These describe how to process data, so they are sent with or without any.
RECIPES = ("Learner", "Preprocessor")


@pytest.fixture
def zoo():
    """With a numeric column, so that every widget has something to do."""
    data = Table("zoo")
    weights = np.random.default_rng(0).normal(data.Y).round(1) + 0  # no minus zero
    return data.add_column(ContinuousVariable("size"), weights)


def selects(cls):
    return any(signal.name == "Selected Data" for signal in cls.get_signals("outputs"))


def passes_data(cls):
    return any(signal.name == "Data" for signal in cls.get_signals("outputs"))


def annotates(cls):
    return issubclass(cls.Outputs, SelectionOutputs | LearnerOutputs)


def selecting(test):
    """Marks a test of selecting rows, which a widget that outputs no selection skips."""

    @wraps(test)
    def guarded(cls, **fixtures):
        if not selects(cls):
            pytest.skip("it selects no rows")
        test(cls, **fixtures)

    return guarded


def plain(value):
    """An output in a form that can be compared."""
    if isinstance(value, Table):
        return {variable.name: cells(value, variable.name) for variable in value.domain}
    if isinstance(value, DistMatrix):
        return np.round(value, 9).tolist()
    if isinstance(value, Model):
        return str(value)
    return value and [variable.name for variable in value]


def sent(driver, *, summaries_only=False):
    skipped = (*RECIPES, "Data", "Selected Data", "Reduced Data") if summaries_only else RECIPES
    return {name: plain(value) for name, value in driver.outputs().items() if name not in skipped}


def svg_text(driver, folder):
    SvgFormat.write(str(folder / "picture.svg"), driver.widget.figure)
    return " ".join(
        " ".join(ElementTree.parse(folder / "picture.svg").getroot().itertext()).split()
    )


def copied(driver):
    driver.menu(None, "Copy as Table")
    return QApplication.clipboard().mimeData()


def report(driver):
    driver.widget.create_report_html()
    return driver.widget.report_html


# 1 and 2: something to see, in plain words


def test_every_module_is_discovered(cls):
    assert len(DISCOVERED) == len(list(PACKAGE.glob("ow*.py")))
    assert [other.name for other in WIDGETS].count(cls.name) == 1


def test_it_says_what_to_connect_and_then_shows_something(cls, place, zoo):
    driver = place(cls).show()
    assert "Connect" in driver.picture.message
    driver.send(zoo)
    assert len(driver.keys) >= 4  # zoo has four latent classes, and one cut that helps
    assert not [*driver.widget.Warning.active, *driver.widget.Error.active]
    assert not passes_data(cls) or len(driver.output("Data")) == len(zoo)


def test_labels_hold_no_jargon(cls, place, zoo):
    widget = place(cls).send(zoo).widget
    labels = [part.text() for part in widget.findChildren((QLabel, QAbstractButton))]
    labels += [c.itemText(at) for c in widget.findChildren(QComboBox) for at in range(c.count())]
    labels += [box.title() for box in widget.findChildren(QGroupBox)]
    labels += [own.text for picture in widget.pictures() for own in drawn_by(picture)[1]]
    assert not re.findall(JARGON, " ".join(labels), re.IGNORECASE)


# 3: work in the background


@pytest.fixture
def gate(monkeypatch):
    """Holds up all reading until it is set."""
    event, values = threading.Event(), MemoryCensus._stored
    event.reached = threading.Event()

    def held(*arguments):
        if not event.is_set():
            assert threading.current_thread() is not threading.main_thread()
        event.reached.set()
        event.wait(30)
        return values(*arguments)

    monkeypatch.setattr(MemoryCensus, "_stored", held)
    yield event
    event.set()


@pytest.mark.parametrize("then", ["iris", None])
def test_new_input_cancels_work(cls, place, zoo, gate, then):
    driver, then = place(cls).send(zoo, wait=False), then and Table(then)
    assert gate.reached.wait(30)
    assert driver.widget.processingState
    assert driver.widget.isInvalidated()
    driver.send(then, wait=False)
    gate.set()
    QTest.qWait(50)
    assert sent(driver.wait()) == sent(place(cls).send(then))
    assert not driver.widget.processingState


def test_deleting_stops_work_and_sends_nothing(cls, place, zoo, gate):
    before = set(threading.enumerate())
    driver = place(cls).send(zoo, wait=False)
    assert gate.reached.wait(30)
    gate.set()
    driver.delete()
    QTest.qWait(20)
    assert {name for (_, name), value in driver.signals.outputs.items() if value} <= {*RECIPES}
    assert set(threading.enumerate()) <= before


def test_an_unexpected_failure_is_shown(cls, place, zoo, monkeypatch):
    driver = place(cls).send(Table("iris"))
    with monkeypatch.context() as patch:
        patch.setattr(MemoryCensus, "_stored", lambda *_: 1 / 0)
        assert "ZeroDivisionError" in driver.send(zoo).messages()
    assert set(sent(driver).values()) == {None}
    assert not list(driver.send(zoo).widget.Error.active)


def test_other_data_and_no_data_leave_nothing_stale(cls, place, zoo):
    driver = place(cls).show().send(zoo)
    driver.click(driver.keys[-1]).send(Table("titanic"))
    assert driver.picture.selection == []
    assert driver.output("Selected Data") is None
    driver.send(None)
    assert driver.picture.content is None
    assert set(sent(driver).values()) == {None}


# 4: settings


def test_a_reopened_workflow_sends_the_same_with_no_window(cls, place, zoo):
    driver = place(cls).show().send(zoo)
    settings = driver.click(driver.keys[-2]).settings()
    assert settings["__version__"] == cls.settings_version
    reopened = place(cls, settings).send(zoo)
    assert sent(reopened) == sent(driver)
    wider = zoo.add_column(ContinuousVariable("noise"), np.zeros(len(zoo)))
    if selects(cls):
        chosen = driver.output("Selected Data").ids.tolist()
        assert reopened.send(wider).output("Selected Data").ids.tolist() == chosen


def test_settings_outlive_a_save_without_data(cls, place, zoo):
    driver = place(cls).show().send(zoo)
    expected = sent(driver.click(driver.keys[-2]))
    unconnected = place(cls, driver.send(None).settings())
    assert sent(place(cls, unconnected.settings()).send(zoo)) == expected


@selecting
def test_sending_can_wait_for_the_button(cls, place, zoo):
    driver = place(cls, {"auto_commit": False}).show().send(zoo)
    assert driver.output("Data" if passes_data(cls) else "Statements") is not None
    assert driver.click(driver.keys[-1]).output("Selected Data") is None
    assert driver.press("Send Selection").output("Selected Data") is not None


# 5: any input


@pytest.mark.parametrize("kind", sweep(TABLES, quick=["no rows", "one row", "sets"]))
def test_no_input_raises(cls, place, kind):
    driver = place(cls).show().send(TABLES[kind]())
    if driver.picture.content is None:
        assert driver.picture.message.endswith(".")
    elif driver.keys:
        assert driver.picture.drawing.tooltip(driver.keys[:1])
        driver.click(driver.keys[-1])
        assert driver.output("Selected Data" if selects(cls) else "Data") is not None
    assert "Unexpected" not in driver.messages()
    assert not list(driver.widget.Error.active) or set(sent(driver).values()) == {None}
    driver.outputs()
    is_tall = driver.widget.figure.itemsBoundingRect().height() > 10_000
    assert len(report(driver)) < (1_500_000 if is_tall else 400_000)  # Orange shows 2 MB in all
    driver.widget.grab()


def test_what_is_left_out_is_said(cls, place):
    driver = place(cls).show().send(TABLES["constant and missing"]())
    assert "'same'" in driver.messages() or "same" in driver.picture.drawing.places
    driver.send(TABLES["5,000 categories"]())
    said = driver.messages() or driver.picture.message or driver.picture.drawing.remark
    said = said or driver.picture.drawing.tooltip(["g"])
    assert re.search(r"[45],\d{3}|nothing to cut|One class fits", said)


def test_sparse_equals_dense(cls, place, zoo):
    assert sent(place(cls).send(zoo.to_sparse())) == sent(place(cls).send(zoo))


def test_weight_two_is_the_row_twice(cls, place, zoo):
    weights = 1 + np.arange(len(zoo)) % 2
    weighted = Table.from_numpy(zoo.domain, zoo.X, zoo.Y, zoo.metas, weights.astype(float))
    one, other = (place(cls).send(d) for d in (weighted, zoo[np.arange(len(zoo)).repeat(weights)]))
    assert sent(one, summaries_only=True) == sent(other, summaries_only=True)
    assert one.picture.caption.notes == other.picture.caption.notes


# 6: inputs and outputs


@selecting
def test_rows_go_out_whole_and_the_input_is_unchanged(cls, place, zoo):
    data = Table.from_numpy(zoo.domain, zoo.X, zoo.Y, zoo.metas, np.linspace(1, 2, len(zoo)))
    before = plain(data), data.W.tolist(), data.ids.tolist()
    driver = place(cls).show().send(data)
    selected, annotated = (
        driver.click(driver.keys[-1]).output("Selected Data"),
        driver.output("Data"),
    )
    rows = np.isin(data.ids, selected.ids)
    assert not annotates(cls) or annotated.get_column("Selected").tolist() == rows.tolist()
    assert not passes_data(cls) or annotated.ids.tolist() == data.ids.tolist()
    assert selected.ids.tolist() == data.ids[rows].tolist()
    assert selected.W.tolist() == data.W[rows].tolist()
    assert plain(data[rows]).items() <= plain(selected).items()
    assert (plain(data), data.W.tolist(), data.ids.tolist()) == before


def test_new_columns_have_unique_names_and_can_be_recomputed(cls, place):
    if not passes_data(cls):
        pytest.skip("it adds no columns")
    taken = {name: list("aabbcc") for name in ("Selected", "Cluster", "Category")}
    data = table("y", metas=taken, y=list("uuvvww"), x=list("ppqqrr"), **taken)
    twice = place(cls).send(place(cls).send(data).output("Data")).output("Data")
    assert plain(data).items() <= plain(twice).items()
    assert len(twice.domain) >= len(data.domain) + 2 * annotates(cls)
    for variable in twice.domain:
        if variable.compute_value is not None:
            assert pickle.loads(pickle.dumps(variable)) == variable
            assert cells(data.transform(twice.domain), variable.name) == cells(twice, variable.name)


# 7 and 8: text, images and reports


def test_text_stays_text(cls, place, tmp_path):
    driver = place(cls).show().send(odd_texts())
    tips = "".join(driver.picture.drawing.tooltip([key]) for key in driver.keys)
    drawn = svg_text(driver, tmp_path)
    for text in TEXTS:
        assert text in drawn
        assert html.escape(text) in tips or not (selects(cls) and passes_data(cls))
    for key in driver.keys:
        driver.click(key, Qt.ShiftModifier)
    page = report(driver) + copied(driver).html()
    assert "<i>g" in drawn or "<u>x" in drawn
    assert not any(tag in page + tips for tag in ("<i>g", "<u>x", "R&D"))


def test_a_saved_image_is_whole_whatever_the_view(cls, place, zoo, tmp_path):
    driver = place(cls).show().send(zoo)
    whole = svg_text(driver, tmp_path)
    caption = driver.picture.caption
    assert " rows" in whole
    legend = (key.text for key in caption.legend if not key.is_of_buttons)
    for text in (caption.title, *caption.notes[:1], *legend):
        assert driver.picture.theme.phrasing.text(text) in whole
    driver.picture.zoom_by(4)
    assert svg_text(driver, tmp_path) == whole
    assert "<img" in report(driver)


def test_an_export_has_no_buttons_hints_or_settings(cls, place, zoo, tmp_path):
    driver = place(cls).show().send(zoo)
    for _ in range(2):
        said = svg_text(driver, tmp_path) + re.sub("<[^>]*>", " ", report(driver))
        assert not re.findall(r"\b(?:click|press|drag|zoom|more columns|median)\b", said, re.I)
        assert not re.findall(JARGON, said, re.IGNORECASE)
        driver.click(driver.keys[-1])


def test_the_title_can_be_edited(cls, place, zoo, tmp_path):
    driver = place(cls).show().send(zoo)
    driver.answer(lambda dialog: dialog.setTextValue("R&D <1>")).menu(None, "Edit Title…")
    assert svg_text(place(cls, driver.settings()).send(zoo), tmp_path).count("R&D <1>") == 1


def test_a_copied_table_is_cells_in_which_formulas_stay_text(cls, place, zoo):
    names = [own.renamed(f"=A{at}+1") for at, own in enumerate(zoo.domain.attributes)]
    data = Table.from_numpy(Domain(names, zoo.domain.class_var.renamed("=B1")), zoo.X, zoo.Y)
    content = copied(place(cls).show().send(data))
    rows = list(csv.reader(content.text().splitlines(), delimiter="\t"))
    assert len(rows) > 2
    assert len({len(row) for row in rows}) == 1 < len(rows[0])
    assert not any(cell.startswith("=") for row in rows for cell in row)
    assert content.html().count("<tr>") == len(rows)
    assert "<td>=" not in content.html()


@selecting
def test_a_selection_is_named_in_the_next_widget(cls, place, zoo):
    driver = place(cls).show().send(zoo)
    selected = driver.click(driver.keys[-1]).output("Selected Data")
    condition = description_of(selected)
    assert any(own.name in condition for own in zoo.domain)
    assert description_of(selected[1:]) == description_of(zoo) == ""
    following = place(OWDiscriminator).send(zoo).send(selected, "Data Subset")
    assert following.widget.phrasing.text(condition) in following.picture.caption.title


def test_the_picture_follows_a_switch_to_dark(cls, place, zoo, tmp_path):
    driver = place(cls).show().send(zoo)
    driver.widget.setPalette(QPalette(QColor("#303030"), QColor("#202020")))
    PngFormat.write(str(tmp_path / "dark.png"), driver.widget.figure)
    for image in (driver.picture.viewport().grab().toImage(), QImage(str(tmp_path / "dark.png"))):
        title = [image.pixelColor(x, y).lightness() for x in range(20, 120) for y in range(5, 50)]
        assert np.median(title) < 70
        assert max(title) > 180


# 9: finding it


def test_icon_keywords_help_and_example(cls, qt):
    assert QSvgRenderer(str(PACKAGE / cls.icon)).isValid()
    assert [other.icon for other in WIDGETS].count(cls.icon) == 1
    assert len(cls.keywords) >= 4
    examples = [path.read_text() for path in Path(workflows.__file__).parent.glob("*.ows")]
    assert any(f'"{cls.__module__}.{cls.__name__}"' in text for text in examples)

    index = Path(widgets.WIDGET_HELP_PATH[0][0].format())
    links = {link.text: link.get("href") for link in ElementTree.parse(index).iter("a")}
    page = ElementTree.parse(index.with_name(links[cls.name]))
    text = " ".join(page.getroot().itertext())
    for signal in cls.get_signals("inputs") + cls.get_signals("outputs"):
        assert signal.name in text
    assert "Limits" in text
    targets = [part.get(key) for part in page.iter() for key in ("src", "href") if part.get(key)]
    assert targets
    assert all((index.parent / target.partition("#")[0]).is_file() for target in targets)


# 10: selection and size


@selecting
def test_selection_follows_orange(cls, place, zoo):
    driver = place(cls).show().send(zoo)
    picture, (one, other) = driver.picture, driver.keys[-2:]
    assert driver.click(one).picture.selection == [one]
    assert driver.click(other).picture.selection == [one] * picture.toggles + [other]
    assert set(driver.click(one, Qt.ShiftModifier).picture.selection) == {one, other}
    assert set(driver.click(one, Qt.ShiftModifier).picture.selection) == {one, other}
    assert driver.click(other, Qt.ControlModifier).picture.selection == [one]
    assert driver.key(picture, Qt.Key_Escape).output("Selected Data") is None
    assert driver.click(one).key(driver.widget, Qt.Key_Escape).output("Selected Data") is None
    assert driver.widget.isVisible()
    assert driver.click(one).click(QPoint(2, 2)).output("Selected Data") is None


def test_it_fits_a_small_screen(cls, place, zoo):
    size = place(cls).show().send(zoo).widget.minimumSizeHint()
    assert size.width() < 800
    assert size.height() < 700


def test_it_opens_as_large_as_the_screen_allows(cls, place):
    widget = place(cls).widget
    widget.show()
    assert widget.width() > 0.9 * widget.screen().availableSize().width()


def test_it_opens_whole_on_a_screen_of_1366_by_768(cls, place, zoo):
    widget = place(cls).show().send(zoo).widget
    assert widget.width() <= 1366 - 20
    assert widget.height() <= 768 - 48 - 40  # less a task bar and a title bar
    scrolled = next(
        own for own in widget.findChildren(QScrollArea) if own.isAncestorOf(widget.controlArea)
    )
    assert scrolled.verticalScrollBar().maximum() == 0


def test_arrow_keys_move_through_the_picture(cls, place, zoo):
    driver = place(cls).show().send(Table("iris") if hasattr(cls, "prune") else zoo)
    picture, visited = driver.picture, set()
    for key in (Qt.Key_Down, Qt.Key_Right, Qt.Key_Down, Qt.Key_Right, Qt.Key_Down, Qt.Key_Up):
        visited.add(driver.key(picture, key).picture.current)
    assert len(visited - {None}) >= 2
    if selects(cls):
        if not picture.selection:  # where a click toggles, the keys only preview
            driver.key(picture, Qt.Key_Space)
        assert picture.selection == [picture.current]
        assert driver.output("Selected Data") is not None


def state(driver):
    controls = driver.widget.controlArea
    shown = [own.currentText() for own in controls.findChildren(QComboBox)]
    shown += [own.text() for own in controls.findChildren(QAbstractSpinBox)]
    shown += [own.isChecked() for own in controls.findChildren(QCheckBox)]
    return sent(driver), shown, driver.picture.caption.title, driver.picture.caption.notes


def test_undo_and_redo_take_the_last_thing_done(cls, place, zoo):
    driver = place(cls).show().send(zoo)
    controls, states = driver.widget.controlArea, [state(driver)]
    assert not driver.button("Undo").isEnabled()

    def record():
        if state(driver) != states[-1]:
            states.append(state(driver))

    if selects(cls):
        driver.click(driver.keys[-1])
        record()
    for combo in controls.findChildren(QComboBox)[:4]:
        if combo.isVisible() and combo.isEnabled() and combo.count() > 1:
            driver.choose(combo.itemText((combo.currentIndex() + 1) % combo.count()), combo)
            record()
    spins = [
        own
        for own in controls.findChildren(QAbstractSpinBox)
        if own.isVisible() and own.isEnabled()
    ]
    for spin in spins[:1]:
        driver.key(spin, Qt.Key_Up).key(spin, Qt.Key_Return)
        record()
    assert len(states) > 1

    for before in reversed(states[:-1]):
        QTest.keyClick(next(iter(spins), driver.picture), Qt.Key_Z, Qt.ControlModifier)
        assert state(driver.wait()) == before
    assert not driver.button("Undo").isEnabled()
    for after in states[1:]:
        QTest.keyClick(driver.picture, Qt.Key_Z, Qt.ControlModifier | Qt.ShiftModifier)
        assert state(driver.wait()) == after
    assert not driver.send(zoo).button("Undo").isEnabled()


def test_view_options_reach_the_image_and_are_saved(cls, place, zoo, tmp_path):
    driver = place(cls).show().send(zoo)
    driver.widget.openVisualSettingsClicked.emit()
    dialog = driver.widget.findChild(SettingsDialog)
    title = next(own for own in dialog.findChildren(QLineEdit) if own.toolTip() == "Title")
    QTest.keyClicks(title, "Figure <3")
    size = driver.wait().picture.theme.text.height
    driver.key(dialog.findChild(QAbstractSpinBox), Qt.Key_Up, 3)
    reopened = place(cls, driver.settings()).send(zoo)
    assert "Figure <3" in svg_text(reopened, tmp_path)
    assert reopened.picture.theme.text.height > size


@selecting
def test_a_selection_is_saved_as_literals_by_orange(cls, place, zoo):
    driver = place(cls).show().send(zoo)
    driver.click(driver.keys[-1]).click(driver.keys[-2], Qt.ControlModifier)
    stored = ast.literal_eval(literal_dumps(driver.widget.settingsHandler.pack_data(driver.widget)))
    assert set(place(cls, stored).send(zoo).picture.selection) == set(driver.picture.selection)


@selecting
def test_a_right_click_selects_only_for_a_menu_that_needs_it(cls, place, zoo):
    driver = place(cls).show().send(zoo)
    one, other = driver.keys[-2:]
    at = driver.click(one).place(other)
    driver.picture.contextMenuEvent(QContextMenuEvent(QContextMenuEvent.Mouse, at, at))
    assert driver.wait().picture.selection == [other if driver.picture.menu_picks else one]
    for menu in driver.widget.findChildren(QMenu):
        menu.close()
