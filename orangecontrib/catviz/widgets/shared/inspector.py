"""The comparison panel beside a graph or a map, fed from another thread."""

from __future__ import annotations

from dataclasses import dataclass

from AnyQt.QtCore import Signal
from AnyQt.QtWidgets import QProgressBar

from ...categories import CategoryModel, Comparison
from ...categories.hierarchy import Group
from ...progress import Progress
from ...views.bars import Party
from ...views.panel import DIFFERENCES, TYPICAL, ComparisonPanel, Listing
from ...wording import listed, number, percent
from .portrayal import Portrayal
from .tasks import Worker

REST = Party("the rest")


@dataclass(frozen=True)
class Question:
    """How does `first` differ from `second`, or from the rest?"""

    first: Group
    second: Group | None = None
    is_summary: bool = False
    heading: str = ""


class Inspector(ComparisonPanel):
    failed = Signal(Exception)

    def __init__(self) -> None:
        super().__init__(width=380)
        self._asked: tuple[object, ...] = ()
        self._listing = Listing()
        self._question: Question | None = None
        self._bar = QProgressBar(
            self, textVisible=False, visible=False, maximumWidth=90, maximumHeight=10
        )
        self.worker = Worker(self)
        self.worker.progressed.connect(self._show_progress)
        self.worker.done.connect(self._answer)
        self.worker.failed.connect(self.failed)

    def show_message(self, message: str) -> None:
        self.worker.cancel()
        self._hide_progress()
        self._asked = ()
        super().show_message(message)

    def ask(
        self,
        question: Question,
        portrayal: Portrayal,
        distance: str,
        linkage: str,
        show_obvious: bool,
    ) -> None:
        model, first, second = portrayal.model, question.first, question.second
        parties = portrayal.party(first), REST if second is None else portrayal.party(second)
        asked = question, model, parties, distance, linkage, show_obvious
        self._listing = Listing(top=20, with_folded=show_obvious)
        if asked == self._asked:
            return
        if self._question is None or question.is_summary != self._question.is_summary:
            self.setCurrentIndex(TYPICAL if question.is_summary else DIFFERENCES)
        self._asked, self._question = asked, question

        def job(progress: Progress) -> tuple[object, ...]:
            comparison = model.compare(first, second)
            notes = _notes(model, question, parties, (distance, linkage), progress)
            return comparison, parties, notes, question.heading

        self.worker.run(job)

    def _show_progress(self, percent_done: float) -> None:
        self._bar.setValue(int(percent_done))
        if percent_done < 50:
            self.setCornerWidget(self._bar)
            self._bar.show()

    def _hide_progress(self) -> None:
        self.setCornerWidget(None)  # a bar that is only hidden still takes room from the tabs

    def _answer(self, result: tuple[Comparison, tuple[Party, Party], list[str], str]) -> None:
        comparison, parties, notes, heading = result
        self._hide_progress()
        self.show_comparison(comparison, parties, self._listing, notes, heading)


def _notes(
    model: CategoryModel,
    question: Question,
    parties: tuple[Party, Party],
    measure: tuple[str, str],
    progress: Progress,
) -> list[str]:
    first, second = question.first, question.second
    groups = [first] if second is None else [first, second]
    scores = model.homogeneities(groups, progress)
    per_row = " against ".join(number(score.per_row) for score in scores)
    per_row += f" (on a sample of {number(scores[0].sampled)})" * bool(scores[0].sampled)
    if second is not None:
        distance = f"distance {number(model.distance(first, second, *measure))}"
        if any(group <= set(model.too_small) for group in groups):
            distance = "too few rows for a distance"
        return [distance, f"homogeneity per row {per_row}"]
    notes = [
        f"{percent(model.size(first) / model.sizes.sum())} of all",
        f"homogeneity per row {per_row}, in total {number(scores[0].total)}",
    ]
    members = model.by_size(first)
    return notes if members == [parties[0].name] else [*notes, f"made of {listed(members)}"]
