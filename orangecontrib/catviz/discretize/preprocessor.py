"""A method for each column. Saved learners refer to this module and class by name."""

from collections.abc import Mapping

from Orange.data import Domain, Table, Variable
from Orange.preprocess import Preprocess
from Orange.preprocess.discretize import Discretization

from ..progress import Progress, stage


class DiscretizeColumns(Preprocess):
    """Cuts the numeric and date features of each table that it is called with, anew.

    `overrides` gives the method for some columns by name, and the rest get `default`. None leaves
    a column as it is, and so does a method that finds no cut.
    """

    def __init__(
        self,
        default: Discretization | None,
        overrides: Mapping[str, Discretization | None] | None = None,
    ) -> None:
        self.default = default
        self.overrides = dict(overrides or {})

    def __call__(self, data: Table) -> Table:
        return data.transform(self.domain(data))

    def domain(self, data: Table, progress_callback: Progress | None = None) -> Domain:
        domain, features = data.domain, []
        for at, variable in enumerate(domain.attributes):
            stage(progress_callback)(at / len(domain.attributes))
            features.append(self._cut(data, variable))
        return Domain(features, domain.class_vars, domain.metas)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DiscretizeColumns) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.default, frozenset(self.overrides.items())))

    def _cut(self, data: Table, variable: Variable) -> Variable:
        method = self.overrides.get(variable.name, self.default)
        if method is None or not variable.is_continuous:
            return variable
        cut = method(data, variable)
        return cut if len(cut.values) > 1 else variable
