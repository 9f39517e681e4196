"""What a release did stays as it was, where it was right. The recorded files never change."""

import pickle
from ast import literal_eval
from pathlib import Path
from pkgutil import resolve_name

import numpy as np
import pytest
from Orange.data import Domain, Table

from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.summaries import GuidedSummary
from tests.compatibility.calls import CALLS
from tests.compatibility.test_stored import assert_same, read_json

FOLDER = Path(__file__).parent / "0.1-behaviour"
SCRIPTS = {
    "Bargrams": Bargrams,
    "GuidedSummary": lambda data: GuidedSummary(data, "group", aggregate="count"),
}
#: These labels are still offered, and now pick other rows because 0.1 picked the wrong ones.
CORRECTED = {
    ("colour", "Red"),  # it left out "red"
    ("water", "tap"),  # it left out "rain tap"
    ("water", "well"),
}


def survey():
    """Nearly every column of it is read otherwise than 0.1 read it."""
    data = Table.from_file(str(FOLDER / "survey.csv"))
    features = [variable for variable in data.domain.attributes if variable.name != "group"]
    return data.transform(Domain(features, data.domain["group"], data.domain.metas))


def packed(mask):
    return np.packbits(mask).tobytes().hex()


def saved_selections():
    return read_json(FOLDER / "selections.json")


@pytest.mark.parametrize("name", CALLS)
def test_a_call_returns_what_it_returned(name):
    found, expected = CALLS[name](), read_json(FOLDER / "calls.json")[name]
    assert set(found) == set(expected)
    assert_same(found, expected, name)


@pytest.mark.parametrize("script", SCRIPTS)
def test_a_label_picks_the_rows_that_it_picked(script):
    method, recorded = SCRIPTS[script](survey()), read_json(FOLDER / "labels.json")[script]
    changed = [
        (name, label)
        for name, label, rows in recorded
        if packed(method.rows({name: [label]})) != rows
    ]
    assert len(recorded) > 50
    assert set(changed) == CORRECTED


@pytest.mark.parametrize("widget", sorted({own["widget"] for own in saved_selections()}))
def test_a_saved_widget_sends_its_rows_or_names_what_is_gone(widget, place):
    data = survey()
    for saved in (own for own in saved_selections() if own["widget"] == widget):
        driver = place(resolve_name(widget), literal_eval(saved["settings"])).send(data)
        for opened in (driver, place(resolve_name(widget), driver.settings()).send(data)):
            selected = opened.output("Selected Data")
            rows = packed(np.isin(data.ids, [] if selected is None else selected.ids))
            warnings = " ".join(map(str, opened.widget.Warning.active))
            assert rows == saved["rows"] or saved.get("learnt", "\0") in warnings, saved


@pytest.mark.parametrize("name", ["rules", "tree", "classes"])
def test_a_saved_model_reads_a_table_as_it_did(name):
    saved, data = pickle.loads((FOLDER / f"{name}.pickle").read_bytes()), survey()
    found = data.transform(saved).get_column("Category") if name == "classes" else saved(data)
    assert found.tolist() == read_json(FOLDER / "predictions.json")[name]
