"""A method for each column. Saved learners refer to this module and class by name."""

from collections.abc import Mapping

from Orange.data import Domain, Table, Variable
from Orange.preprocess import Preprocess
from Orange.preprocess.discretize import Discretization

from ..columns import Reading, Source, open_source
from ..columns.classes import classed
from ..columns.opening import share
from ..progress import Progress, stage
from .methods import Method
from .sample import as_numbers


class DiscretizeColumns(Preprocess):
    """Cuts the numeric and date features of each table that it is called with, anew.

    `overrides` gives the method for some columns by name, and the rest get `default`. None leaves
    a column as it is, and so does a method that finds no cut. Numbers and dates that are held as
    text become features once they are cut. Identifiers and codes are cut only if `overrides` names
    them. `target` names the column that supervised methods take for the class, if that is not the
    table's own. No column changes its role for it.
    """

    # One that 0.1 saved lacks these two.
    reading: Reading | None = None
    target: str | None = None

    def __init__(
        self,
        default: Discretization | None,
        overrides: Mapping[str, Discretization | None] | None = None,
        *,
        target: str | None = None,
        reading: Reading | None = None,
    ) -> None:
        self.default = default
        self.overrides = dict(overrides or {})
        self.reading, self.target = reading, target

    def __call__(self, data: Table) -> Table:
        return data.transform(self.domain(data))

    def domain(self, data: Table, progress_callback: Progress | None = None) -> Domain:
        source = open_source(data, self.reading)
        names, cut = self.names(source), {}
        held = share(
            classed(source, self.target)
        )  # so that each method finds the table read already
        for at, name in enumerate(names):
            stage(progress_callback)(at / len(names))
            method = self.overrides.get(name, self.default)
            if method is not None and len((made := _cut(held.source, name, method)).values) > 1:
                cut[name] = made
        domain = source.data.domain
        features = [cut.pop(variable.name, variable) for variable in domain.attributes]
        metas = [variable for variable in domain.metas if variable.name not in cut]
        return Domain([*features, *cut.values()], domain.class_vars, metas)

    def names(self, source: Source) -> list[str]:
        """Give the columns that can be cut."""
        features = [own.name for own in source.schema.features if own.is_continuous]
        stored = (own.name for own in source.data.domain.attributes if own.is_continuous)
        names = dict.fromkeys([*features, *(own for own in stored if own in self.overrides)])
        return [name for name in names if name != self.target]

    def __eq__(self, other: object) -> bool:
        names = "default", "overrides", "target", "reading"
        return isinstance(other, DiscretizeColumns) and all(
            getattr(self, name) == getattr(other, name) for name in names
        )

    def __hash__(self) -> int:
        return hash((self.default, frozenset(self.overrides.items())))


def _cut(source: Source, name: str, method: Discretization) -> Variable:
    data, variable = source.data, as_numbers(source, name)
    if variable not in data.domain and not isinstance(method, Method):  # Orange's cannot read it
        data = data.transform(Domain([variable], data.domain.class_vars))
    return method(data, variable)
