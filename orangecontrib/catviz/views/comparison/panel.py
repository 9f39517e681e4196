"""The comparison panel: differences on one tab, typical values on the other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from AnyQt.QtCore import QSize, Signal
from AnyQt.QtWidgets import QTabWidget

from ...categories import Comparison
from ...columns.arrays import Ints
from ...wording import counted, number
from ..sheet.caption import Caption
from ..sheet.picture import Picture
from .bars import Bars
from .groups import NamedGroup

DIFFERENCES, TYPICAL = range(2)
_MOST_FOLDED = 12


@dataclass(frozen=True)
class Listing:
    """Which values of a comparison are listed."""

    hide_absent: bool = True
    search: str = ""
    grouped: bool = False
    top: int = 25
    with_folded: bool = False  # whether those that say nothing new follow the others

    def values(self, comparison: Comparison, tab: int) -> tuple[Ints, Ints]:
        """Give all that pass the filters in rank order: the telling ones, and the folded ones."""
        ranked = comparison.typical if tab == TYPICAL else comparison.differences
        values = comparison.matching(ranked(self.hide_absent), self.search)
        is_folded = comparison.restating.is_folded[values]
        return values[~is_folded], values[is_folded]


class _BarPicture(Picture):
    def __init__(self, width: int, selectable: bool) -> None:
        super().__init__(zoomable=False, selectable=selectable)
        self._width, self.is_secondary = width, not selectable

    def sizeHint(self) -> QSize:
        return QSize(self._width, 560)


class ComparisonPanel(QTabWidget):
    picked = Signal(list)  # (attribute, value) pairs

    def __init__(self, width: int, selectable: bool = False) -> None:
        super().__init__(documentMode=True)
        self.pictures = [_BarPicture(width, selectable) for _ in range(2)]
        for picture, title in zip(self.pictures, ("Differences", "Typical values"), strict=True):
            self.addTab(picture, title)
            picture.picked.connect(self.select)
            picture.picked.connect(self.picked)

    @property
    def picture(self) -> Picture:
        return self.pictures[self.currentIndex()]

    def select(self, keys: Sequence[tuple[str, str]]) -> None:
        for picture in self.pictures:
            picture.select(keys)

    def show_message(self, message: str) -> None:
        for picture in self.pictures:
            picture.show_message(message)

    def show_comparison(
        self,
        comparison: Comparison,
        groups: tuple[NamedGroup, NamedGroup],
        listing: Listing,
        notes: Sequence[str] = (),
        heading: str = "",
    ) -> None:
        """`notes` follow the row counts, and `heading` goes before both titles."""
        first, second = groups = groups[0], groups[1].beside(groups[0])
        rows = counted(comparison.first.n_rows, "row")
        for tab, picture in enumerate(self.pictures):
            values, folded = listing.values(comparison, tab)
            # What is searched for is found, and what is all there is to say is said.
            is_wanted = listing.with_folded or bool(listing.search.strip()) or not len(values)
            folded = folded[: min(listing.top, _MOST_FOLDED) if is_wanted else 0]
            if not comparison.first.size:
                picture.show_message(f"The group to explain has no rows: {first.name}.")
            elif tab == DIFFERENCES and not comparison.second.size:
                picture.show_message(f"The group to compare with has no rows: {second.name}.")
            elif not len(values) + len(folded):
                picture.show_message(_nothing(listing, tab, groups))
            else:
                top = values[: listing.top]
                top = comparison.by_column(top) if listing.grouped else top
                bars = Bars(
                    comparison, groups, np.append(top, folded), tab == TYPICAL, listing.grouped
                )
                if tab == TYPICAL:
                    title, sizes = f"Typical of {first.name}", rows
                else:
                    title = f"{first.name} against {second.name}"
                    sizes = f"{rows} against {number(comparison.second.n_rows)}"
                filters = _filters(comparison, listing, len(values))
                if tab == DIFFERENCES and not comparison.significant[bars.values].any():
                    filters.insert(0, "no difference is beyond chance")
                names = tuple(comparison.attributes.statement(own)[0] for own in bars.values)
                caption = Caption(
                    heading + title, (sizes, *notes, *filters), bars.legend(), mentions=names
                )
                picture.show_content(bars, caption)
                if listing.with_folded and len(folded):
                    picture.scroll_to_end()
                else:
                    picture.verticalScrollBar().setValue(0)


def _nothing(listing: Listing, tab: int, groups: tuple[NamedGroup, NamedGroup]) -> str:
    if listing.search.strip():
        return "No value matches the search."
    if tab == DIFFERENCES:
        return f"No value tells {groups[0].name[:80]} from {groups[1].name[:80]}."
    return "No value is present."


def _filters(comparison: Comparison, listing: Listing, count: int) -> list[str]:
    notes = []
    if count > listing.top:
        notes.append(f"top {listing.top} of {count:,} values")
    if listing.search.strip():
        notes.append(f"matching “{listing.search.strip()}”")
    if listing.hide_absent and comparison.attributes.may_hide.any():
        notes.append("absent values (0, no) hidden")
    return notes
