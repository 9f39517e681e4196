"""What users stored with a release opens whole. The files in the folders here never change."""

import ast
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from Orange.base import Learner, Model
from Orange.data import Table
from Orange.misc import DistMatrix
from Orange.preprocess import Preprocess

from orangecontrib.catviz.launcher.runner import run_workflow
from orangecontrib.catviz.sources import open_table
from orangecontrib.catviz.widgets.shared.literals import as_tuples
from tests.tables import cells

FOLDERS = sorted(path.parent for path in Path(__file__).parent.glob("*/workflow.ows"))
PICKLES = sorted(Path(__file__).parent.glob("*/*.pk*"))


def recorded(value, data):
    """As flat lists by name. A learner or the like is recorded by what it makes of `data`."""
    if isinstance(value, Learner):
        value = value(data)
    if isinstance(value, Preprocess):
        value = value(data)
    if isinstance(value, Model):
        classes, probabilities = value(data, Model.ValueProbs)
        return {"classes": classes.tolist(), "probabilities": probabilities.ravel().tolist()}
    if isinstance(value, DistMatrix):
        return {"distances": np.ravel(value).tolist()}
    if not isinstance(value, Table):
        return {"names": [variable.name for variable in value or ()]}
    found = {}
    for variable in value.domain:
        if variable.name != "id" and variable in data.domain and variable.compute_value is None:
            continue
        column = value.get_column(variable)
        found[variable.name] = (
            column.astype(float).tolist() if variable.is_continuous else cells(value, variable.name)
        )
        if variable.is_discrete:
            found[f"values of {variable.name}"] = list(variable.values)
    return found


def assert_same(found, expected, where):
    assert expected, where
    for name, values in expected.items():
        if not any(isinstance(value, str) for value in values):
            values = pytest.approx(values, rel=1e-4, abs=1e-6, nan_ok=True)
        assert found[name] == values, (where, name)


def table_in(folder, stem):
    """Release 0.1 had only Orange's File widget, and later ones open a raw file."""
    (path,) = folder.glob(f"{stem}.*")
    return Table(str(path)) if path.suffix == ".tab" else open_table(path)


def read_json(path):
    return json.loads(path.read_text("utf-8"))


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_a_saved_workflow_keeps_its_settings_and_outputs(folder, qt):
    data, expected = table_in(folder, "shop"), read_json(folder / "outputs.json")
    root = ElementTree.parse(folder / "workflow.ows").getroot()
    titles = {node.get("id"): node.get("title") for node in root.iter("node")}
    stored = {titles[own.get("node_id")]: own.text for own in root.iter("properties")}
    with run_workflow(folder / "workflow.ows") as run:
        assert run.errors() == []
        assert {node.title for node in run.our_nodes()} == set(expected)
        for node in run.our_nodes():
            widget, settings = run.widget(node), ast.literal_eval(stored[node.title])
            widget.migrate_settings(settings, settings.pop("__version__"))
            if "relative" in settings:  # the file is found beside the workflow, wherever that lies
                settings["path"] = str(folder / settings["relative"])
            for name, value in settings.items():  # an empty tuple is stored as a list
                assert as_tuples(getattr(widget, name)) == as_tuples(value), (node.title, name)
            outputs = run.outputs(node)
            for name, values in expected[node.title].items():
                assert_same(recorded(outputs[name], data), values, (node.title, name))


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_saved_model_or_table_works_on_new_rows(path):
    saved, data = pickle.loads(path.read_bytes()), table_in(path.parent, "new-rows")
    result = data.transform(saved.domain) if isinstance(saved, Table) else saved
    assert_same(recorded(result, data), read_json(path.with_name("saved.json"))[path.stem], path)
