from pathlib import Path

import pytest
from AnyQt.QtWidgets import QFileDialog

from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.widgets.owbrief import OWBrief
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams
from orangecontrib.catviz.workflows import DEFAULT_EXAMPLE
from tests.brief.planted import as_table, difference, segments
from tests.tables import cells, table
from tests.widgets.test_contract import copied


@pytest.fixture(scope="module")
def shopping():
    return as_table(segments())


@pytest.fixture
def brief(place, shopping):
    return place(OWBrief, {"about": "tea"}).show().send(shopping)


def titles(driver):
    return cells(driver.output("Statements"), "Title")


def save_as(monkeypatch, driver, button, path):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    return driver.press(button)


def test_edits_are_saved_and_undone(brief, place, shopping, tmp_path, monkeypatch):
    first, second, third, *rest = titles(brief)
    brief.click(brief.keys[0]).press("Remove")
    brief.click(brief.keys[1]).press("Move Up")
    brief.answer(lambda dialog: dialog.setTextValue("<b>Mine")).press("Retitle…")
    assert not brief.button("Move Up").isEnabled()
    reopened = place(OWBrief, brief.settings()).show().send(shopping)
    assert titles(reopened) == ["<b>Mine", second, *rest]
    save_as(monkeypatch, reopened, "Save as Web Page…", tmp_path / "page")
    page = (tmp_path / "page.html").read_text("utf-8")
    assert page.index("&lt;b&gt;Mine") < page.index(second)
    assert first not in page
    assert "removed 1 statement" in page
    assert titles(brief.press("Undo"))[0] == third
    assert first in titles(brief.press("Bring Back Removed"))


def test_a_click_sends_the_rows_and_names_the_widget(brief):
    selected = brief.click(brief.keys[0]).output("Selected Data")
    told = brief.output("Statements")
    assert len(selected) == told.get_column("Rows")[0]
    assert f"({len(selected):,} of " in cells(told, "Statement")[0]
    assert cells(told, "Explore in")[0] in brief.widget.explore_label.text()


def test_it_is_about_a_column_or_a_described_selection(place):
    data = as_table(difference())
    driver, bargrams = place(OWBrief).show().send(data), place(OWParallelBargrams).show().send(data)
    assert all(
        "spend" in own for own in cells(driver.choose("spend").output("Statements"), "Columns")
    )
    west = bargrams.click(next(key for key in bargrams.keys if key[2] == "west"))
    driver.send(west.output("Selected Data"), "Data Subset")
    assert cells(driver.output("Statements"), "Statement")[0].startswith("Where shop is west, ")
    assert driver.choose("spend").widget.page.title == "What goes with spend"
    driver.send(None, "Data Subset").send(data[:, "shop"])
    assert "no column 'spend'" in driver.messages()


def test_a_page_with_no_statement_can_be_saved_and_copied(place, tmp_path, monkeypatch):
    driver = place(OWBrief).show().send(table(a=list("pq" * 20), b=list("ppqq" * 10)))
    save_as(monkeypatch, driver, "Save as Web Page…", tmp_path / "page.html")
    assert "Nothing stands out" in (tmp_path / "page.html").read_text("utf-8")
    assert copied(driver).html().count("<tr>") == 1


def test_a_file_that_cannot_be_written_is_said(brief, tmp_path, monkeypatch):
    save_as(monkeypatch, brief, "Save as PDF…", tmp_path / "gone" / "page.pdf")
    assert "'page.pdf' was not saved" in brief.messages()
    save_as(monkeypatch, brief, "Save as PDF…", tmp_path / "page.pdf")
    assert (tmp_path / "page.pdf").read_bytes().startswith(b"%PDF")
    assert "not saved" not in brief.messages()


def test_it_offers_to_save_beside_the_data_but_not_among_the_examples(place, tmp_path, monkeypatch):
    offered = []

    def accept(_widget, _title, usual, _filter):
        offered.append(Path(usual).parent)
        return (usual if offered[-1] == tmp_path else ""), ""

    monkeypatch.setattr(QFileDialog, "getSaveFileName", accept)
    difference().to_csv(tmp_path / "shop.csv", index=False)
    driver = place(OWBrief).show().send(open_table(tmp_path / "shop.csv")).press("Save as PDF…")
    assert "Saved what-stands-out-in-shop.pdf" in driver.widget.saved_label.text()
    assert driver.widget.saved_label.isVisible()
    example = open_table(DEFAULT_EXAMPLE.with_name("commuters.csv"))
    place(OWBrief, {"about": "Home"}).show().send(example).press("Save as PDF…")
    assert offered[0] == tmp_path
    assert offered[1].is_dir() and offered[1] != DEFAULT_EXAMPLE.parent
