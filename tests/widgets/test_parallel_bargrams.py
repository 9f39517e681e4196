import gc
import re
import threading
import weakref

import numpy as np
import pytest
from AnyQt.QtCore import QEvent, QPoint, Qt
from AnyQt.QtGui import QColor
from AnyQt.QtTest import QTest
from AnyQt.QtWidgets import QApplication, QDialog, QPushButton
from Orange.data import Table

from orangecontrib.catviz.bargrams.choices import COMBINATIONS, SIZES
from orangecontrib.catviz.columns import MemorySource
from orangecontrib.catviz.views.bargrams.drawing import NAME, SWITCH, TAIL, Part
from orangecontrib.catviz.views.bargrams.vector import Vector
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams
from orangecontrib.catviz.widgets.shared import selection
from tests.tables import Text, cells, table

GENRES = ["Drama", "War", "Drama|War", "Comedy", "", "Comedy|Drama"] * 10
FILMS = {
    "kind": ["film", "show"] * 30,
    "rated": ["x", None, "y"] * 20,
    "year": list(range(1960, 2020)),
    "genres": Text(GENRES),
    "title": Text(f"Film {at}" for at in range(60)),
}
FILMS["year"][-1] = 2018  # so that it is no identifier


def cell(name, value):
    return name, "", value


DRAMA, WAR, COMEDY = (cell("genres", genre) for genre in ("Drama", "War", "Comedy"))
FILM, SHOW = cell("kind", "film"), cell("kind", "show")
SIXTIES = cell("year", (1960, 1965))


@pytest.fixture
def films(place):
    return place(OWParallelBargrams).show().send(table(**FILMS))


def chosen(driver):
    """The output's rows, having checked that the heading gives their number."""
    data = driver.output("Selected Data")
    found = [] if data is None else [int(title[5:]) for title in cells(data, "title")]
    shown = re.match(r"(\d+) of ", driver.picture.caption.title)
    assert len(found) == (int(shown[1]) if shown else 0)
    return found


def having(test):
    return [at for at, genres in enumerate(GENRES) if test(set(genres.split("|")))]


def chips(driver):
    return [chip.text for chip in driver.picture.caption.chips]


def lane(driver, name, facet=""):
    return driver.picture.drawing.layout.by_line[name, facet]


def labels(driver, name, facet=""):
    own = lane(driver, name, facet)
    return [own.bargram.labels[at] for at in own.places]


def test_it_shows_sets_slanted_and_says_what_it_left_out(films):
    assert films.picture.drawing.places == ["genres", "kind", "rated", "year"]
    assert labels(films, "genres") == ["Drama", "Comedy", "War", "(no answer)"]
    assert (lane(films, "genres").slant > 0, lane(films, "kind").slant) == (True, 0)
    assert len({own.xs[-1] + own.slant for own in films.picture.drawing.layout.lanes}) == 1
    assert "'title' (differs in nearly every row)" in films.messages()
    tip = films.picture.drawing.tooltip([DRAMA])
    assert "30 rows: 60% of the 50 who answered" in tip
    assert "38% of the 80 mentions" in tip


def test_choices_are_or_within_a_bargram_and_and_across(films):
    assert chosen(films.click(DRAMA).click(WAR, Qt.ControlModifier)) == having(
        lambda g: g & {"Drama", "War"}
    )
    assert chosen(films.click(FILM)) == [at for at in range(60) if at % 6 in (0, 2)]
    assert chips(films) == ["genres: Drama or War", "kind: film"]
    assert chosen(films.click(Part(SWITCH, DRAMA[:2]))) == having(lambda g: g == {"Drama", "War"})
    assert chips(films) == ["genres: Drama", "genres: War", "kind: film"]
    assert chosen(films.menu(DRAMA, "Match All Chosen Values")) == [
        at for at in range(60) if at % 6 in (0, 2)
    ]


def test_the_missing_cell(films):
    assert chosen(films.click(cell("rated", None))) == list(range(1, 60, 3))


def test_excluding(films):
    films.click(DRAMA).click(WAR, Qt.AltModifier)
    assert chosen(films) == having(lambda g: "Drama" in g and "War" not in g)
    assert chips(films)[-1] == "genres: not War"
    assert chosen(films.menu(WAR, "Stop Excluding").menu(DRAMA, "Exclude Value")) == having(
        lambda g: "Drama" not in g
    )


def test_a_dragged_range_outlives_rebinning_and_reopening(films, place):
    films.drag(films.place(cell("year", (1975, 1980))), films.place(cell("year", (1965, 1970))))
    assert (chosen(films), chips(films)) == (list(range(5, 20)), ["year is 1965 – 1979"])
    films.menu(SIXTIES, "Ranges", "About 3")
    assert labels(films, "year") == ["1960 – 1964", "1965 – 1979", "1980 – 1999", "2000 – 2019"]
    assert chosen(films) == list(range(5, 20))
    assert chosen(place(OWParallelBargrams, films.settings()).send(table(**FILMS))) == chosen(films)


@pytest.mark.parametrize(
    "modifier", [Qt.NoModifier, Qt.ControlModifier, Qt.ShiftModifier, Qt.AltModifier]
)
@pytest.mark.parametrize("key", [WAR, SHOW, SIXTIES])
def test_the_preview_is_what_the_click_gives(films, key, modifier):
    films.click(DRAMA).click(FILM).point(films.place(key), modifier=modifier).wait()
    preview = films.picture.drawing.preview
    assert f"{len(preview.rows)} row" in films.picture.drawing.remark
    assert chosen(films.click(key, modifier)) == preview.rows.positions.tolist()
    for line, counts in films.widget.scene.marked.counts.items():
        assert counts.tolist() == preview.counts[line].tolist()


def test_a_cell_that_was_just_clicked_is_not_previewed(films):
    films.click(DRAMA).click(WAR, Qt.ControlModifier).point(films.place(WAR)).wait()
    assert films.picture.drawing.preview is None
    assert len(films.point(films.place(DRAMA)).wait().picture.drawing.preview.rows) == 30


def test_a_key_changes_the_preview_and_leaving_ends_it(films):
    films.click(DRAMA).picture.enterEvent(QEvent(QEvent.Enter))
    assert len(films.point(films.place(WAR)).wait().picture.drawing.preview.rows) == 20
    QTest.keyPress(films.widget.column_list, Qt.Key_Control)
    assert len(films.wait().picture.drawing.preview.rows) == 40
    QTest.keyRelease(films.widget.column_list, Qt.Key_Control)
    QApplication.sendEvent(films.picture, QEvent(QEvent.Leave))
    assert films.wait().picture.drawing.preview is None


def test_filter_back_and_reset(films, place):
    films.drag(films.place(SIXTIES), films.place(cell("year", (1965, 1970)))).press("Filter")
    assert chosen(films) == list(range(10))
    assert labels(films, "year") == [str(year) for year in range(1960, 1970)]
    assert chosen(films.click(WAR)) == [1, 2, 7, 8]
    assert films.picture.caption.title == "4 of 10 rows"
    reopened = place(OWParallelBargrams, films.settings()).show().send(table(**FILMS))
    for driver in (films, reopened):
        assert chosen(driver) == [1, 2, 7, 8]
        assert chosen(driver.press("Reset")) == []
        assert chosen(driver.press("Undo")) == [1, 2, 7, 8]
        assert chosen(driver.press("Back")) == list(range(10))
        assert len(labels(driver.press("Back"), "year")) == 12
        assert chosen(driver.press("Back")) == []
        assert not driver.button("Back").isEnabled()


def test_a_chip_drops_its_choice_or_filter(films):
    films.click(WAR).press("Filter").click(FILM)
    films.click(films.picture.frame.chips.placed[0][2].center().toPoint())
    assert (chips(films), chosen(films)) == (["kind: film"], list(range(0, 60, 2)))
    assert chosen(films.click(films.picture.frame.chips.placed[0][2].center().toPoint())) == []


def test_when_nothing_matches_it_says_what_to_drop(films):
    films.click(COMEDY).click(FILM).click(SIXTIES)
    assert (chosen(films), films.button("Filter").isEnabled()) == ([], False)
    offers = [button.text() for button in films.widget.strip.buttons if button.isVisible()]
    assert offers == ["Drop “genres: Comedy”\nto get 3 rows", "Drop “kind: film”\nto get 1 row"]
    assert chosen(films.press(offers[0])) == [0, 2, 4]


def test_a_picked_item_lights_up_its_values(films):
    view = films.click(WAR).widget.strip.list
    assert [view.model().index(at).data() for at in (0, 1)] == ["Film 1", "Film 2"]
    at = view.visualRect(view.model().index(1)).center()
    QTest.mouseClick(view.viewport(), Qt.LeftButton, pos=at)
    assert list(films.picture.content.picked.texts.values()) == ["Drama, War", "film", "y", "1962"]
    assert films.click(FILM).picture.content.picked.name == "Film 2"
    assert films.choose("(row number)").picture.content.picked.name == "Row 3"
    QTest.mouseClick(
        view.viewport(), Qt.LeftButton, pos=view.visualRect(view.currentIndex()).center()
    )
    assert films.picture.content.picked is None


def test_ticks_while_they_fit_and_shares_beyond(films):
    marked = films.click(WAR).widget.scene.marked
    ticks = Vector(lane(films, "kind"), [], True)
    assert (len(ticks.track()), len(ticks.marks([marked])[0])) == (60, 20)
    assert ticks.marks([marked])[0][0] == ticks.track()[1]  # the second film is the first about war
    films.send(table(**FILMS)[np.tile(np.arange(60), 50)])
    shares = Vector(lane(films, "kind"), [], False)
    widths = [box.width() for box in shares.marks([films.widget.scene.marked])[0]]
    assert widths == pytest.approx([box.width() / 3 for box in shares.track()])


def test_cells_with_no_chosen_row_turn_pale(films):
    def lightness():
        corner = films.picture.from_sheet(lane(films, "kind").box(0).topLeft()) + QPoint(3, 3)
        return QColor(films.picture.viewport().grab().toImage().pixel(corner)).lightness()

    before = lightness()
    films.click(COMEDY)
    assert lightness() > before + 10


def test_a_set_expands_to_its_combinations_and_sizes(films):
    films.click(Part(NAME, DRAMA[:2]))
    assert labels(films, "genres", SIZES) == ["1", "2", "(no answer)"]
    assert chosen(films.click(("genres", SIZES, "2"))) == having(lambda g: len(g) == 2)
    films.click(("genres", COMBINATIONS, "Drama + War")).click(Part(NAME, DRAMA[:2]))
    assert len(films.picture.drawing.layout.lanes) == 4
    assert chosen(films) == having(lambda g: g == {"Drama", "War"})


def test_only_large_differences_beyond_chance_are_marked(place):
    random = np.random.default_rng(0)
    group = random.integers(2, size=4000)
    columns = {
        name: np.where(random.random(4000) < np.where(group, odds, 0.5), "yes", "no").tolist()
        for name, odds in (("strong", 0.9), ("slight", 0.6), ("noise", 0.5))
    }
    columns["rare"] = ["yes" if at in np.flatnonzero(group)[:3] else "no" for at in range(4000)]
    driver = place(OWParallelBargrams).show().send(table(g=group.astype(str).tolist(), **columns))
    marks = driver.click(cell("g", "1")).widget.scene.contrasts
    assert {name: own[:2].tolist() for (name, _), own in marks.items() if own.any()} == {
        "strong": [-1, 1]
    }
    assert "Much commoner" in driver.picture.drawing.tooltip([cell("strong", "yes")])


def test_a_long_tail_opens_a_searchable_list(place):
    casts = Text(f"Actor {at}|Actor {at // 2}|{'Pénélope' * (at < 3)}" for at in range(3000))
    driver = place(OWParallelBargrams).show().send(table(casts=casts))
    tail = Part(TAIL, ("casts", ""))

    def find(dialog):
        QTest.keyClicks(dialog.search, "PENEL")
        QTest.keyClick(dialog.search, Qt.Key_Return)
        answers.append(dialog.result())

    answers = []
    driver.answer(find).click(tail)
    assert answers == [QDialog.Accepted]
    assert len(driver.output("Selected Data")) == 3
    assert cell("casts", "Pénélope") in driver.keys

    def exclude(dialog):
        QTest.keyClicks(dialog.search, "actor 0")
        row = [dialog.table.model().index(at, 0) for at in range(dialog.table.model().rowCount())]
        box = dialog.table.visualRect(next(index for index in row if index.data() == "Actor 0"))
        QTest.mouseClick(dialog.table.viewport(), Qt.LeftButton, pos=box.center())
        next(b for b in dialog.findChildren(QPushButton) if b.text() == "Exclude").click()

    assert chips(driver.answer(exclude).click(tail)) == ["casts: Pénélope", "casts: not Actor 0"]
    assert len(driver.output("Selected Data")) == 1


def test_sorting_moving_and_hiding(films):
    assert labels(films.choose("By value"), "genres")[:3] == ["Comedy", "Drama", "War"]
    assert labels(films.menu(WAR, "Sort Cells", "By count"), "genres")[0] == "Drama"
    assert len(labels(films.choose("About 5"), "year")) == 6
    films.drag(films.place(Part(NAME, WAR[:2])), films.place(Part(NAME, FILM[:2])) - QPoint(0, 30))
    assert films.picture.drawing.places == ["genres", "kind", "rated", "year"]
    assert chosen(films.click(FILM).menu(FILM, "Hide Column")) == list(range(0, 60, 2))
    films.widget.column_list.findItems("title", Qt.MatchExactly)[0].setCheckState(Qt.Checked)
    assert films.wait().picture.drawing.places == ["genres", "rated", "year", "title"]


def test_being_a_set_can_be_overruled(films):
    films.click(cell("genres", None)).menu(DRAMA, "Read as", "Categories")
    assert "Drama|War" in labels(films, "genres")
    assert chosen(films) == having(lambda g: g == {""})


def test_colour_subset_and_counts(films):
    data = films.widget.data
    films.choose("kind", films.widget.color_choice).send(data[:6], "Data Subset")
    assert [key.text for key in films.picture.caption.legend][:2] == ["film", "show"]
    assert [layer.counts[WAR[:2]][0] for layer in films.widget.scene.layers] == [2, 1, 0]
    assert chosen(films) == []
    counts = films.click(WAR).output("Counts")
    assert "2 of the chosen" in " ".join(films.picture.caption.notes)
    rows = dict(zip(map(tuple, counts.metas), counts.X.tolist(), strict=True))
    assert (rows["genres", "Drama"], rows["rated", "(missing)"]) == ([10, 30], [10, 20])
    assert len(counts) == films.widget.scene.cell_count


def test_after_an_upstream_edit(films):
    films.click(WAR).click(FILM)
    assert chosen(films.send(table(**FILMS)[3:6])) == []  # no war is left, which selects no more
    without_kind = {name: own for name, own in FILMS.items() if name != "kind"}
    assert chosen(films.send(table(**without_kind))) == having(lambda g: "War" in g)
    assert "Ignored the choices in 'kind'" in films.messages()
    assert len(chosen(films.send(table(**FILMS)))) == 10


def test_a_filter_that_leaves_nothing_becomes_a_choice(films):
    films.click(WAR).press("Filter").send(table(**FILMS)[3:6])
    assert (chosen(films), chips(films)) == ([], ["genres: War"])
    assert films.widget.scene.remedies[0][1] == 3


def test_with_weights_the_heading_gives_rows_and_weight(films):
    films.send(table(weights=[2, 0, 1] * 20, **FILMS)).click(FILM)
    assert films.picture.caption.title == "30 of 60 rows (30 of 60 by weight)"
    assert len(chosen(films.click(cell("rated", "x")))) == 10
    assert "(20 of 60 by weight)" in films.picture.caption.title


def test_many_bargrams_scroll_and_zoom_sideways(place):
    driver = place(OWParallelBargrams).show().send(Table("zoo"))
    assert driver.picture.verticalScrollBar().maximum() > 0
    height = driver.picture.drawing.size.height()
    driver.picture.zoom_by(3)
    assert driver.picture.drawing.size.height() == height
    assert driver.picture.horizontalScrollBar().maximum() > 1000


def test_large_outputs_that_are_in_use_are_built_in_the_background(films, monkeypatch):
    threads, only = [], MemorySource.only
    monkeypatch.setattr(selection, "_LARGE", 1)
    monkeypatch.setattr(
        MemorySource, "only", lambda *a: threads.append(threading.current_thread()) or only(*a)
    )
    films.click(WAR).click(DRAMA)
    assert threads == []
    films.output("Selected Data")
    assert chosen(films.click(WAR)) == having(lambda g: "War" in g)
    assert [thread is threading.main_thread() for thread in threads] == [True, False]


def test_old_results_are_let_go(films):
    old = weakref.ref(films.click(WAR).widget.scene)
    films.click(DRAMA).click(FILM)
    QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
    gc.collect()
    assert old() is None
