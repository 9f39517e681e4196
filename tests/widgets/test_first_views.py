"""The part of the contract that is about real tables: every first view, with no setting touched."""

import re
from collections import Counter, defaultdict
from functools import cache

import pytest
from AnyQt.QtCore import QPoint

from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.views.sheet.picture import Picture
from orangecontrib.catviz.views.style.face import Face
from tests.sweeps import sweep
from tests.tables import reference_path
from tests.widgets.letters import drawn_by, faults
from tests.widgets.test_contract import WIDGETS

FILES = (
    "taxis.csv",
    "movies.csv",
    "diamonds.csv.gz",
    "star-wars-survey.csv",
    "stackoverflow-survey-2023.csv",
)
SIZES = (1256, 660), (960, 560)


@cache
def opened(name):
    return open_table(reference_path(name))


@pytest.fixture
def elided(monkeypatch):
    """For each text that was shortened to one line, what it stood for."""
    found, elide = defaultdict(set), Face.elide

    def noted(self, text, *arguments, **keywords):
        short = elide(self, text, *arguments, **keywords)
        found[short] |= {" ".join(text.split())} - {short}
        return short

    monkeypatch.setattr(Face, "elide", noted)
    return found


def collisions(picture, elided):
    """Give the shortened labels that were drawn more than once, and for different texts."""
    drawn, counts = drawn_by(picture)[1], Counter()
    for above, own in zip([None, *drawn], drawn, strict=False):
        is_second_line = above and abs(above.box.center().x() - own.box.center().x()) < 1
        is_second_line = (
            is_second_line and 0 < own.box.top() - above.box.bottom() < own.box.height()
        )
        counts[above.text if is_second_line else "", own.text] += 1
    return [
        text for (_, text), n in counts.items() if "…" in text and n > 1 and len(elided[text]) > 1
    ]


def point_at_everything(driver, picture):
    driver.target = picture
    keys = list(picture.drawing.keys)
    for key in keys:
        assert picture.drawing.tooltip([key])
    size = picture.viewport().size()
    grid = [QPoint(x, y) for x in range(3, size.width(), 41) for y in range(3, size.height(), 29)]
    parts = [picture.from_sheet(picture.drawing.centre_of(key)) for key in keys]
    for at in (*grid, *filter(picture.viewport().rect().contains, parts)):
        driver.point(at)
        picture.tooltip_at(at)
    driver.wait().widget.grab()
    driver.point(QPoint(2, 2)).wait()


@pytest.mark.parametrize("cls", WIDGETS, ids=lambda cls: cls.name)
@pytest.mark.parametrize("name", sweep(FILES, quick=["taxis.csv"]))
def test_a_first_view_is_fit_to_print(cls, name, place, elided):
    driver = place(cls).show().send(opened(name))
    assert driver.picture.content is not None
    pictures = [
        own for own in driver.widget.findChildren(Picture) if own.isVisible() and own.content
    ]
    for size in SIZES:
        elided.clear()
        driver.widget.resize(*size)
        driver.wait()
        for picture in pictures:
            picture.restyle()
            assert faults(picture) + collisions(picture, elided) == [], size
            said = [own.text for texts in drawn_by(picture) for own in texts]
            assert (
                not [text for text in said if re.search(r"\d{6}|\d{4}-\d\d-\d\d", text)]
                or "Tidy" in cls.name
            )
    for picture in pictures:
        point_at_everything(driver, picture)
    assert not list(driver.widget.Error.active)
