"""A variable with its values in another order. Saved tables and models refer to this module."""

from collections.abc import Sequence
from dataclasses import replace
from functools import wraps
from typing import Any

from Orange.base import Model
from Orange.data import DiscreteVariable, Domain, Table, Variable
from Orange.preprocess.transformation import Identity

from ..columns.reading.categories import UNTICKED, Labels, keep_colors
from ..columns.reading.hints import hint_of, with_hint
from ..columns.regroup import Regroup


class SameLabels(Regroup, Identity):
    """Keeps a reordered target equal to its source, as Orange asks of a model's target."""

    InheritEq = True


def reordered(stored: Variable, labels: Sequence[str], is_target: bool) -> DiscreteVariable:
    """Make a categorical variable with these `labels`. A target keeps its other values too."""
    own = getattr(stored, "values", ())
    is_whole = is_target or set(labels) == set(own)
    origin: Regroup | Labels
    if is_whole and stored.is_discrete:
        labels = list(dict.fromkeys([*labels, *own]))
        recode = SameLabels if is_target else Regroup
        origin = recode(stored, {label: code for code, label in enumerate(labels)})
    else:
        origin = Labels(
            stored, tuple(labels), labels.index(UNTICKED) if UNTICKED in labels else None
        )
    variable = DiscreteVariable(stored.name, labels, origin, sparse=stored.sparse)
    variable.attributes = {key: own for key, own in stored.attributes.items() if key != "palette"}
    keep_colors(variable, stored)
    return with_hint(variable, replace(hint_of(variable), order=()))


def _has_other_order(domain: Domain, other: Domain) -> bool:
    """Tell whether, of two equal domains, one has a reordered target among its features."""
    return any(
        isinstance(one.compute_value, SameLabels) or isinstance(its.compute_value, SameLabels)
        for one, its in zip(domain.attributes, other.attributes, strict=True)
        if one.is_discrete and one.values != its.values
    )


def _match_by_label(to_model_domain: Any) -> Any:
    """Have any model match a reordered target by label, once the user has made it a feature.

    Orange gives a table with equal variables to a model as it is, whatever the order of their
    values. A variable cannot be equal to its source as a target and differ from it as a feature,
    so the model itself has to look. No table without `SameLabels` is treated differently.
    """

    @wraps(to_model_domain)
    def matched(model: Model, data: Table, *arguments: Any, **named: Any) -> Table:
        if data.domain == model.domain and _has_other_order(data.domain, model.domain):
            return data.transform(model.domain)
        return to_model_domain(model, data, *arguments, **named)

    return matched


Model.data_to_model_domain = _match_by_label(Model.data_to_model_domain)
