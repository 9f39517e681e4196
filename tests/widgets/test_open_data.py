"""Open Data, through its controls and its outputs."""

import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import keyring
import pytest
from AnyQt.QtCore import QMimeData, QPointF, Qt, QUrl
from AnyQt.QtGui import QDropEvent
from AnyQt.QtSvg import QSvgRenderer
from AnyQt.QtTest import QTest
from AnyQt.QtWidgets import QFileDialog
from keyring.backend import KeyringBackend

from benchmarks.database import PASSWORD
from orangecontrib.catviz import widgets
from orangecontrib.catviz.columns.opening import is_in_memory
from orangecontrib.catviz.widgets.owopendata import OpenDataDropHandler, OWOpenData
from tests.tables import CASES, cells, orders
from tests.widgets.test_contract import DISCOVERED, PACKAGE, report

GERMAN = str(CASES / "semicolon_decimal_comma.csv")


@pytest.fixture
def browse(monkeypatch):
    def answer(path):
        monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))

    return answer


def choose(driver, option, text):
    return driver.choose(text, driver.widget.options_form.choices[option])


def test_it_is_found_with_its_icon_and_help(qt):
    assert OWOpenData in DISCOVERED
    assert QSvgRenderer(str(PACKAGE / OWOpenData.icon)).isValid()
    index = Path(widgets.WIDGET_HELP_PATH[0][0].format())
    assert "Open Data" in [link.text for link in ElementTree.parse(index).iter("a")]


def test_it_shows_what_it_skipped_and_guessed_and_can_be_overruled(place, browse):
    driver = place(OWOpenData).show()
    assert "drop one here" in driver.widget.summary.text()
    browse(GERMAN)
    assert len(driver.press("File…").output("Data")) == 60
    assert "Summe" in driver.widget.summary.text()
    assert driver.widget.options_form.choices["separator"].currentText() == "Auto: Semicolon"
    saved = driver.widget.previews[1].model()
    roles = [saved.headerData(at, Qt.Vertical) for at in (0, 2, 3, saved.rowCount() - 1)]
    assert roles == ["1  skipped", "3  heading", "4", "end  skipped"]
    assert len(choose(driver, "footer_rows", "0").output("Data")) == 61
    assert "Kцln" in cells(choose(driver, "encoding", "Cyrillic").output("Data"), "Ort")
    assert not is_in_memory(choose(driver, "in_memory", "Where they are").output("Data"))
    assert len(place(OWOpenData, driver.settings()).wait().output("Data")) == 61
    assert driver.widget.minimumSizeHint().height() < 700


def test_what_cannot_be_decided_is_asked(place, tmp_path):
    (path := tmp_path / "days.csv").write_text("day,n\n01/02/2024,1\n03/04/2024,2\n")
    driver = place(OWOpenData, {"path": str(path)}).show()
    assert "Which is it?" in driver.messages()
    assert cells(driver.press("Month first").output("Data"), "day") == ["2024-01-02", "2024-03-04"]
    assert "Which is it?" not in driver.messages()


def test_a_file_is_dropped_on_the_widget_or_on_the_canvas(place):
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(GERMAN)])
    driver, handler = place(OWOpenData).show(), OpenDataDropHandler()
    driver.widget.dropEvent(
        QDropEvent(QPointF(), Qt.CopyAction, dropped, Qt.NoButton, Qt.NoModifier)
    )
    assert len(driver.wait().output("Data")) == 60
    assert handler.canDropMimeData(None, dropped)
    made = place(OWOpenData, handler.parametersFromMimeData(None, dropped))
    assert len(made.wait().output("Data")) == 60


def test_a_file_moves_with_its_workflow_and_is_found_again(place, tmp_path, monkeypatch, browse):
    (tmp_path / "old" / "data").mkdir(parents=True)
    path = shutil.copy(GERMAN, tmp_path / "old" / "data")
    driver = place(OWOpenData, {"path": path, "options": {"footer_rows": 0}}).wait()
    driver.widget.workflowEnvChanged("basedir", str(tmp_path / "old"), None)
    (tmp_path / "old").rename(tmp_path / "new")
    monkeypatch.setattr(OWOpenData, "workflowEnv", lambda _: {"basedir": str(tmp_path / "new")})
    moved = place(OWOpenData, driver.settings()).wait()
    assert len(moved.output("Data")) == 61
    shutil.rmtree(tmp_path / "new")
    lost = place(OWOpenData, moved.settings()).show()
    assert "is no longer at" in lost.messages()
    browse(GERMAN)
    assert len(lost.press("Find It…").output("Data")) == 61


def test_the_sample_has_its_stated_size(place):
    driver = place(OWOpenData, {"path": GERMAN}).show()
    sample = driver.enter(driver.widget.controls.sample_size, 25).output("Sample")
    assert (len(sample), sample.name[-22:]) == (25, "(sample of 25 from 60)")
    assert set(sample.ids) < set(driver.output("Data").ids)


def test_text_stays_text_and_errors_name_their_cause(place, tmp_path):
    (path := tmp_path / "odd.csv").write_text("<u>R&D\na,b\n1,2\n3,4,5\n6,7\n")
    driver = place(OWOpenData, {"path": str(path)}).show()
    assert "Left out line 4" in driver.messages()
    assert "&lt;u&gt;R&amp;D" in driver.widget.summary.text()
    assert "<u>" not in report(driver)
    path.write_bytes(b"%PDF-1.7")
    assert "is a PDF" in driver.press("Reload").messages()
    assert driver.outputs() == {"Data": None, "Sample": None}


class Vault(KeyringBackend):
    priority = 0

    def __init__(self):
        self.kept = {}

    def get_password(self, service, user):
        return self.kept.get(user)

    def set_password(self, service, user, password):
        self.kept[user] = password


def test_a_database_is_reached_and_its_password_goes_to_the_keyring(place, database, monkeypatch):
    vault, name = Vault(), database.store(orders()).table_name.strip('"')
    monkeypatch.setattr(keyring, "get_keyring", lambda: vault)
    driver = place(OWOpenData).show().choose("PostgreSQL")
    form = driver.widget.connection_form
    for field, text in {**database._address, "user": "reader"}.items():
        QTest.keyClicks(form.edits[field], str(text))
    QTest.keyClicks(form.password, PASSWORD)
    data = driver.press("Connect").choose(f"public.{name}").output("Data")
    assert (len(data), is_in_memory(data)) == (900, False)
    assert list(vault.kept.values()) == [PASSWORD]
    assert PASSWORD not in json.dumps(driver.settings(), default=str) + report(driver)
    reopened = place(OWOpenData, driver.settings()).wait()
    assert reopened.output("Data").backend.password == PASSWORD
    QTest.keyClicks(driver.choose("(a query)").widget.connection_form.query, "SELECT nothing")
    assert '"nothing" does not exist' in driver.press("Connect").messages()


def test_undo_goes_back_to_the_file_before(place, tmp_path):
    driver = place(OWOpenData).show()
    for name, rows in (("one.csv", 3), ("other.csv", 5)):
        (tmp_path / name).write_text("a,b\n" + "1,x\n" * rows)
        driver.widget.open_file(str(tmp_path / name))
        driver.wait()
    assert len(driver.press("Undo").output("Data")) == 3
    assert len(driver.press("Redo").output("Data")) == 5
