"""A numeric column summed up by group, among the rows that pass some constraints."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping, Sequence

from ..progress import Progress
from .arrays import Floats, Ints
from .column import Column
from .rows import Rows

#: A row must have one of these labels, by position, in each column.
Constraints = Mapping[Column, Collection[int]]
#: The aggregates and the weights, with the groups along the last axis.
Totals = tuple[Floats, Floats]

LARGEST = 1e100  # beyond it a value counts as infinite, as its square must not overflow


class Measures(ABC):
    """The rows that have a group, a value and a weight. Arrays have an entry for each group."""

    size: int  # the number of groups

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def chosen(self, constraints: Constraints) -> Rows:
        """As rows of the table."""

    @abstractmethod
    def used(self, columns: Sequence[Column]) -> list[Ints]:
        """The labels that have rows."""

    @abstractmethod
    def overview(
        self, constraints: Constraints, drawn: str = "median"
    ) -> tuple[dict[str, Floats], Floats, Floats]:
        """Give every aggregate, the weights, and the standard deviations.

        A median or an extreme that is not the `drawn` aggregate may be estimated.
        """

    def total(self, kind: str, constraints: Constraints) -> Floats:
        """One aggregate."""
        return self.overview(constraints, kind)[0][kind]

    def counted(self, constraints: Constraints) -> tuple[Floats, Floats]:
        """Give the rows and the effective sizes, which are the weights but for survey weights."""
        sizes = self.overview(constraints, "count")[1]
        return sizes, sizes

    @abstractmethod
    def sizes(self, constraints: Sequence[Constraints]) -> list[Floats]:
        """The weights, under each of several sets of constraints."""

    @abstractmethod
    def toggled(
        self, kind: str, constraints: Constraints, columns: Sequence[Column], progress: Progress
    ) -> dict[Column, Totals]:
        """Labels by groups: the totals if that label alone joined, or left, the constraints."""

    @abstractmethod
    def searched(self, constraints: Constraints) -> tuple[Measures, bool]:
        """Give the rows in memory, with counts spelt out; and whether they are a sample."""
