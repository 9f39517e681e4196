"""Calls on clean tables, whose results were recorded with release 0.1 and must not change."""

import numpy as np
from Orange.data import Table

from orangecontrib.catviz.bargrams import Bargrams
from orangecontrib.catviz.categories import CategoryModel
from orangecontrib.catviz.discretize import EDADB, DiscretizeColumns, EqualDepth
from orangecontrib.catviz.ordering import order_values
from orangecontrib.catviz.summaries import GuidedSummary
from tests.tables import Text, cells, table


def heart():
    """The table has a value that fills a third of a column, and a text meta that repeats."""
    data = Table("heart_disease")
    wards = table(ward=Text(f"ward {at % 3}" for at in range(len(data))))
    return data.add_column(wards.domain["ward"], wards.metas[:, 0], to_metas=True)


def described(data, category):
    model = CategoryModel(data, category)
    scores = model.discrimination(model.names[:1])
    return {
        "names": model.names,
        "left out": sorted(model.left_out),
        "distances": np.ravel(model.distances()).tolist(),
        "attributes": cells(scores, "Attribute"),
        "values": cells(scores, "Value"),
        "scores": scores.get_column("Score").tolist(),
        "traits": model.describe([[name] for name in model.names]),
    }


def counted(data, choices):
    counts = Bargrams(data).counts(choices)
    labels = {f"labels of {name}": list(own) for name, own in counts.items()}
    return labels | {name: list(own.values()) for name, own in counts.items()}


def summarised(data, x, y):
    guide = GuidedSummary(data, x, y)
    findings = [str(finding) for finding in guide.findings({}, depth=1)]
    return {**guide.buttons, "y": guide.summary({}).y.tolist(), "findings": findings}


def cut(data, method):
    features = DiscretizeColumns(method)(data).domain.attributes
    return {variable.name: list(getattr(variable, "values", ["numbers"])) for variable in features}


CALLS = {
    "categories of zoo": lambda: described(Table("zoo"), "type"),
    "categories of heart": lambda: described(heart(), "chest pain"),
    "bargrams of heart": lambda: counted(heart(), {"gender": ["male"], "ward": ["ward 1"]}),
    "bargrams of housing": lambda: counted(Table("housing"), {}),
    "summary of housing": lambda: summarised(Table("housing"), "RAD", "MEDV"),
    "summary of heart": lambda: summarised(heart(), "age", "max HR"),
    "cuts of heart": lambda: cut(heart(), EDADB()),
    "cuts of housing": lambda: cut(Table("housing"), EqualDepth(3)),
    "order of zoo": lambda: {"type": order_values(Table("zoo"), "type")},
}
