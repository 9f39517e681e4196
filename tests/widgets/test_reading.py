"""Every widget reads a table in the one way, says so, and can be overruled."""

import numpy as np
import pytest
from Orange.data import Table
from Orange.widgets.evaluate.owpredictions import OWPredictions

from orangecontrib.catviz.columns.memory.census import MemoryCensus
from orangecontrib.catviz.columns.reading import schema
from orangecontrib.catviz.widgets.owcategorytree import OWCategoryTree
from orangecontrib.catviz.widgets.owdiscriminator import OWDiscriminator
from orangecontrib.catviz.widgets.owelem2rules import OWELEM2Rules
from orangecontrib.catviz.widgets.owguidedsummary import OWGuidedSummary
from orangecontrib.catviz.widgets.owparallelbargrams import OWParallelBargrams
from tests.reading.read import drawn
from tests.reading.test_cases import SCALES, tagged
from tests.tables import Text, case, cells, from_csv, reference, table, with_target
from tests.widgets.test_contract import WIDGETS, every_widget, sent, svg_text


def labelled():
    """`tell` gives the class away, so that every picture shows it."""
    group = np.arange(120) % 3
    return table(
        "g",
        tell=(10 * group + np.array(drawn(range(8)))).tolist(),
        size=(group + np.array(drawn(range(4), seed=1))).tolist(),
        hint=np.take(list("pqrs"), group + drawn([0, 1], seed=2)).tolist(),
        g=np.take(list("abc"), group).tolist(),
    )


def passed_on(driver):
    """Give all the rows, or some if the widget only sends a selection."""
    if "Data" in driver.outputs():
        return driver.output("Data")
    return driver.click(driver.keys[0]).output("Selected Data")


@every_widget
def test_a_column_is_ignored_by_a_right_click_and_stays_so(cls, place, tmp_path):
    data = labelled()
    driver = place(cls).show().send(data).menu(None, "Columns", "tell\tnumbers", "Ignore")
    assert "'tell' (ignored)" in driver.messages()
    said = svg_text(driver, tmp_path).replace("'tell' (ignored)", "").replace("statements tell", "")
    assert "tell" not in said or cls.name == "Tidy Columns"
    output = passed_on(place(cls, driver.settings()).show().send(data))
    assert (
        output.get_column("tell").tolist()
        == data[np.isin(data.ids, output.ids)].get_column("tell").tolist()
    )
    assert sent(place(cls, driver.settings()).send(data)) == sent(driver)
    driver.menu(None, "Columns", "tell\tignored", "Ignore")
    assert driver.settings()["readings"] == {}
    assert sent(driver) == sent(place(cls).send(data))


@every_widget
def test_a_choice_holds_downstream(cls, place):
    driver = place(cls).show().send(labelled())
    driver.menu(None, "Columns", "size\tnumbers", "Read as", "Categories")
    after = place(OWParallelBargrams).send(passed_on(driver))
    assert after.widget.schema.field("size").kind == "categories"


@every_widget
def test_a_doubt_is_settled_by_one_click(cls, place):
    days = Text(drawn(["01/02/2024", "03/04/2024", "05/06/2024"]))
    data = table("g", g=drawn("ab"), n=drawn(range(9), seed=1), day=days)
    driver = place(cls).show().send(data)
    assert "whether the day or the month comes first" in driver.messages()
    source = driver.press("Month first").widget.source
    day = source.variable("day")
    assert day.str_val(source.values(day).min()) == "2024-01-02"
    assert not driver.widget.doubt_bar.isVisible()
    assert "comes first" not in place(cls, driver.settings()).send(data).messages()


@every_widget
def test_scales_are_in_order(cls, place):
    widget = place(cls).send(with_target(case("scales"), "agree")).widget
    assert {name: list(widget.source.plain(name).labels) for name in SCALES} == SCALES


@pytest.mark.parametrize(
    "cls",
    [
        own
        for own in WIDGETS
        if own.name
        in (
            "Category Profiles",
            "Parallel Bargrams",
            "Guided Summary",
            "Order Values",
            "Tidy Columns",
        )
    ],
    ids=lambda cls: cls.name,
)
def test_scales_are_drawn_in_order(cls, place, tmp_path):
    data = case("scales").transform(with_target(case("scales"), "agree").domain)
    driver = place(cls).show().send(data)
    text = svg_text(driver, tmp_path)
    if cls.name == "Guided Summary":  # whose buttons are only on screen
        text = " ".join(label for name, label in driver.keys if name == "often")
    labels = [label for label in SCALES["often"] if label in text]
    assert len(labels) >= 4
    assert sorted(labels, key=text.rindex) == labels


@every_widget
@pytest.mark.parametrize("name", ["movies.csv", "stackoverflow-survey-2023.csv"])
@pytest.mark.long
def test_no_column_is_left_out_in_silence(cls, name, place):
    data = with_target(reference(name), "MPAA Rating" if "movies" in name else "RemoteWork")
    settings = {"is_fixed": True, "k": 2, "restarts": 1} if cls.name == "Latent Classes" else None
    driver = place(cls, settings).send(data[:300])
    assert not list(driver.widget.Error.active)
    unused = "Title" if "movies" in name else "ResponseId"
    if cls.name != "Discretize EDA-DB" or data.domain[unused].is_continuous:  # it cuts no text
        assert f"'{unused}'" in driver.messages()


def test_five_widgets_read_a_table_once(place, monkeypatch):
    calls, read, tally = [], schema.read_column, MemoryCensus._tally

    def reading(profile, hint):
        if hint.kind != "ignored":  # as the rules mark a column that they set aside
            calls.append(profile.name)
        return read(profile, hint)

    monkeypatch.setattr(schema, "read_column", reading)
    monkeypatch.setattr(MemoryCensus, "_tally", lambda *a: calls.append(a[1]) or tally(*a))
    data = labelled()
    classes = OWDiscriminator, OWCategoryTree, OWELEM2Rules, OWParallelBargrams, OWGuidedSummary
    for driver in [place(cls).send(data, wait=False) for cls in classes]:
        assert driver.wait().picture.content is not None
    assert sorted(own for own in calls if isinstance(own, str)) == ["g", "hint", "size", "tell"]
    assert len(calls) == len(set(calls))


def test_a_right_click_on_a_column_offers_that_column(place):
    driver = place(OWGuidedSummary).show().send(labelled()).menu(("hint", "p"), "Ignore")
    assert driver.settings()["readings"] == {"hint": {"kind": "ignored"}}
    driver = place(OWDiscriminator, {"show_obvious": True}).show().send(labelled())
    tell = next(key for key in driver.keys if key[0] == "tell")
    assert driver.menu(tell, "Ignore").settings()["readings"] == {"tell": {"kind": "ignored"}}


def test_blanks_are_shown_as_no_answer(place, tmp_path):
    driver = place(OWParallelBargrams).show().send(case("skipped_multiselect"))
    assert "(no answer)" in svg_text(driver, tmp_path)
    driver.menu(None, "Columns", "travel\tmultiple answers", "Read as", "A blank means none")
    assert "(none)" in svg_text(driver, tmp_path)


def test_a_separator_that_0_1_saved_still_applies(place):
    data = table("g", g=list("aabb"), s=Text(["x,y", "x", "y,z", "z"]), t=Text(["x|y", "y"] * 2))
    driver = place(OWParallelBargrams, {"separators": {"s": ",", "t": None}, "__version__": 1})
    assert driver.send(data).widget.schema.separators == {"s": ","}


def test_a_widget_from_0_1_offers_to_read_anew(place):
    saved = {"separators": {}, "__version__": 1}
    driver = place(OWParallelBargrams, saved).show().send(case("skipped_multiselect"))
    assert driver.widget.reading.blank_is_none
    assert not driver.press("Read Anew").widget.reading.blank_is_none
    assert driver.settings()["former_picks"] is None


@pytest.mark.parametrize(
    "cls",
    [own for own in WIDGETS if "Data Subset" in [s.name for s in own.get_signals("inputs")]],
    ids=lambda cls: cls.name,
)
def test_repeated_ids_are_named(cls, place):
    iris = Table("iris")
    driver = place(cls).send(Table.concatenate([iris, iris])).send(iris, "Data Subset")
    assert "has 150 rows, but marks 150 more: rows of Data share their ids" in driver.messages()


@pytest.mark.parametrize("cls", [OWELEM2Rules, OWCategoryTree], ids=lambda cls: cls.name)
def test_predictions_on_a_newly_loaded_file(cls, place, tmp_path):
    frame = tagged()[["tags", "kind"]]
    model = place(cls).send(with_target(from_csv(frame, tmp_path), "kind")).output("Model")
    predictions = place(OWPredictions)
    widget = predictions.widget
    widget.set_data(from_csv(frame[:12][["tags"]], tmp_path, "new"))
    widget.insert_predictor(0, model)
    widget.handleNewSignals()
    output = next(own for own in predictions.outputs().values() if isinstance(own, Table))
    assert cells(output, model.name) == frame.kind[:12].tolist()
