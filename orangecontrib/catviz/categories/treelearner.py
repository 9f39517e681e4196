"""The category tree as an Orange learner. Saved learners refer to this module and class by name."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from Orange.classification import Learner
from Orange.data import DiscreteVariable, Domain, Table

from ..columns import Reading
from ..columns.regroup import Regroup
from ..progress import Progress, stage
from .growth import Growth
from .model import CategoryModel
from .treemodel import CategoryTreeModel


class CategoryTreeLearner(Learner):
    """Splits on one value against the rest for as long as that raises the Bayesian score.

    It reads the columns as `CategoryModel` does, and ignores rows without a class.

    Parameters
    ----------
    soft
        Count each row for every class by its probability; see `CategoryModel`.
    skip_obvious
        Ask nothing about the columns that only restate the class.
    separators
        Overrules the detection of sets: a column's name to its separator, or to None.
    reading
        How the columns are to be read, where that is not left to the data.

    Examples
    --------
    >>> print(CategoryTreeLearner()(Table("zoo")).branches[0].question)
    milk is 1
    """

    __returns__ = CategoryTreeModel
    supports_weights = True
    name = "Category Tree"
    # A learner that 0.1 saved lacks these.
    reading: Reading | None = None
    skip_obvious = False

    def __init__(
        self,
        *,
        soft: bool = False,
        skip_obvious: bool = False,
        separators: Mapping[str, str | None] | None = None,
        reading: Reading | None = None,
        preprocessors: Any = None,
    ) -> None:
        super().__init__(preprocessors)
        self.soft, self.skip_obvious = soft, skip_obvious
        self.separators, self.reading = separators, reading

    def incompatibility_reason(self, domain: Domain) -> str | None:
        if domain.has_discrete_class:
            return None
        return "The tree needs one categorical target. Choose it in Select Columns."

    def fit_storage(self, data: Table) -> CategoryTreeModel:
        reading = (self.reading or Reading()).with_separators(self.separators)
        name = data.domain.class_var.name
        model = CategoryModel(
            data, name, soft=self.soft, skip_obvious=self.skip_obvious, reading=reading
        )
        return tree_of(model)


def tree_of(model: CategoryModel, progress: Progress | None = None) -> CategoryTreeModel:
    """Its target is the model's category column, whatever role that had."""
    assert model.column is not None
    data, target = model.source.data, model.column.variable
    branches = Growth(model).branches(stage(progress))
    stored = model.source.schema.field(target.name).stored[0]
    if stored.name == target.name and set(model.names) <= set(getattr(stored, "values", ())):
        target = stored  # Orange compares predictions with the stored classes
    elif target.is_string:
        codes = {name: at for at, name in enumerate(model.names)}
        target = DiscreteVariable(target.name, model.names, Regroup(target, codes))
    if data.domain.class_vars != (target,):
        roles = data.domain.attributes, data.domain.class_vars + data.domain.metas
        features, metas = ([own for own in role if own.name != target.name] for role in roles)
        data = data.transform(Domain(features, target, metas))
    known = model.rows(model.names)
    tree = CategoryTreeModel(data if known.all() else data[known], model.names, branches)
    tree.name = CategoryTreeLearner.name
    return tree
