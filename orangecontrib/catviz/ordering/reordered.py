"""A variable with its values in another order. Saved tables and models refer to this module."""

import numpy as np
from Orange.data import DiscreteVariable, Domain
from Orange.preprocess.transformation import Identity

from ..columns import Column
from ..columns.arrays import Ints
from ..columns.regroup import Regroup


class SameLabels(Regroup, Identity):
    """Keeps a reordered variable equal to its source, as Orange asks of a model's target.

    Only a target may use it: a model takes a table with equal features as it is, and would misread
    their codes. Predictions, though, are matched by label.
    """

    InheritEq = True


def reordered(column: Column, labels: list[str], order: Ints, domain: Domain) -> DiscreteVariable:
    """With `labels`. For a categorical column they are its own, taken in `order`."""
    source = column.variable
    recode = SameLabels if source in domain.class_vars else Regroup
    variable = DiscreteVariable(
        source.name,
        labels,
        recode(source, {label: code for code, label in enumerate(labels)}),
        sparse=source.sparse,
    )
    variable.attributes = {key: own for key, own in source.attributes.items() if key != "palette"}
    colors = getattr(source, "colors", None)  # Orange adds colours once its widgets are imported
    if source.is_discrete and colors is not None:
        variable.colors = np.asarray(colors)[order]
    elif isinstance(stored := source.attributes.get("colors"), list):
        variable.attributes["colors"] = dict(zip(column.labels, stored, strict=False))
    return variable
