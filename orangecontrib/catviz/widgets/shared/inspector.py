"""The comparison panel beside a graph or a map, fed from another thread."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from AnyQt.QtCore import Signal

from ...categories import CategoryModel, Comparison
from ...categories.hierarchy import Group
from ...progress import Progress
from ...views.comparison.groups import NamedGroup
from ...views.comparison.panel import DIFFERENCES, TYPICAL, ComparisonPanel, Listing
from ...views.labels.text import tooltip
from ...wording import listed, number, percent
from .groupnodes import GroupNodes
from .tasks import Worker

REST = NamedGroup("the rest")


@dataclass(frozen=True)
class Question:
    """How does `first` differ from `second`, or from the rest?"""

    first: Group
    second: Group | None = None
    is_summary: bool = False
    heading: str = ""


class _Answer(NamedTuple):
    comparison: Comparison
    groups: tuple[NamedGroup, NamedGroup]
    notes: list[str]
    heading: str
    details: str


class Inspector(ComparisonPanel):
    failed = Signal(Exception)

    def __init__(self) -> None:
        super().__init__(width=350)
        self._asked: tuple[object, ...] = ()
        self._listing = Listing()
        self._question: Question | None = None
        self.worker = Worker(self)
        self.worker.advanced.connect(self._answer)
        self.worker.failed.connect(self.failed)

    def show_message(self, message: str) -> None:
        self.worker.cancel()
        self._asked = ()
        super().show_message(message)

    def ask(
        self,
        question: Question,
        group_nodes: GroupNodes,
        distance: str,
        linkage: str,
        show_obvious: bool,
    ) -> None:
        model, first, second = group_nodes.model, question.first, question.second
        groups = group_nodes.named(first), REST if second is None else group_nodes.named(second)
        asked = question, model, groups, distance, linkage, show_obvious
        self._listing = Listing(top=20, with_folded=show_obvious)
        if asked == self._asked:
            return
        if self._question is None or question.is_summary != self._question.is_summary:
            self.setCurrentIndex(TYPICAL if question.is_summary else DIFFERENCES)
        self._asked, self._question = asked, question

        def job(progress: Progress) -> Iterator[_Answer]:
            """The figures of the tooltip take a pass over the rows, and so come second."""
            comparison, notes = (
                model.compare(first, second),
                _notes(model, question, groups[0].name),
            )
            yield _Answer(comparison, groups, notes, question.heading, "")
            details = _details(model, question, (distance, linkage), progress)
            yield _Answer(comparison, groups, notes, question.heading, details)

        self.worker.stream(job)

    def _answer(self, answer: _Answer) -> None:
        if answer.details:
            for picture in self.pictures:
                picture.caption = replace(picture.caption, details=answer.details)
        else:
            self.show_comparison(
                answer.comparison, answer.groups, self._listing, answer.notes, answer.heading
            )


def _notes(model: CategoryModel, question: Question, name: str) -> list[str]:
    if question.second is not None:
        return []
    notes, members = (
        [f"{percent(model.size(question.first) / model.sizes.sum())} of all"],
        model.by_size(question.first),
    )
    return notes if members == [name] else [*notes, f"made of {listed(members)}"]


def _details(
    model: CategoryModel, question: Question, measure: tuple[str, str], progress: Progress
) -> str:
    first, second = question.first, question.second
    groups = [first] if second is None else [first, second]
    scores = model.homogeneities(groups, progress)
    line = f"Homogeneity per row {' against '.join(number(own.per_row) for own in scores)}"
    if second is None:
        line += f", in total {number(scores[0].total)}"
    if scores[0].sampled:
        line += f" (on a sample of {number(scores[0].sampled)})"
    lines = [line, "The nearer it is to 0, the more alike the rows of a group are."]
    if second is not None and not any(group <= set(model.too_small) for group in groups):
        lines.append(f"Distance {number(model.distance(first, second, *measure))}")
    return tooltip("In figures", *lines)
