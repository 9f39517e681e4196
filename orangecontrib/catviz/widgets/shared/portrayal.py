"""How groups of categories appear: their names, colours, fill and tooltips."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isnan

from AnyQt.QtGui import QColor

from ...categories import CategoryModel
from ...categories.hierarchy import Group
from ...categories.naming import combined_name
from ...categories.partition import Color
from ...categories.shading import Ratio
from ...views.bars import Party
from ...views.caption import Key
from ...views.nodes import MOST_RIM_COLORS, Node, fill_key, unsure_key
from ...wording import counted, listed, number, percent, quantity

LARGEST, TOTAL = "largest", "total"
_FEW = 12  # with more nodes, the word "rows" is not repeated on each


@dataclass(frozen=True, eq=False)
class Portrayal:
    model: CategoryModel
    colors: Mapping[str, Color]
    names: Mapping[Group, str]
    shade: str | Ratio  # LARGEST, TOTAL or the ratio to show
    _drawn: dict[tuple, Node] = field(default_factory=dict, init=False)  # most outlive a redraw

    def name(self, group: Group) -> str:
        if group in self.names or not self.names or len(group) == len(self.model.names):
            return self.names.get(group) or self.model.name(group)
        members = self.model.by_size(group)
        return combined_name([self.names.get(frozenset([name]), name) for name in members])

    def party(self, group: Group) -> Party:
        return Party(self.name(group), QColor(*self.colors[self.model.by_size(group)[0]]))

    @cached_property
    def total(self) -> float:
        return float(self.model.sizes.sum())

    @cached_property
    def _small(self) -> Group:
        return frozenset(self.model.too_small)

    def nodes(
        self, groups: Sequence[Group], dimmed: Container[Group], forks: Container[Group] = ()
    ) -> tuple[list[Node], list[Key]]:
        """The nodes and their legend.

        The `forks` of a tree are grey. They are sized against all rows, as most would overflow
        the largest tip.
        """
        tips = [group for group in groups if group not in forks]
        largest = max(map(self.model.size, tips)) if self.shade == LARGEST else self.total
        is_crowded = len(tips) > _FEW
        nodes = []
        for group in groups:
            look = group, group in forks, largest, is_crowded, group in dimmed
            nodes.append(self._drawn.get(look) or self._node(*look))
            self._drawn[look] = nodes[-1]
        keys = self._keys(largest, tips[0] if len(tips) < len(groups) else None)
        return nodes, [*keys, unsure_key()] if any(node.is_unsure for node in nodes) else keys

    def _node(
        self, group: Group, is_fork: bool, largest: float, is_crowded: bool, dimmed: bool
    ) -> Node:
        size, members = self.model.size(group), self.model.by_size(group)
        rows, is_small = self.model.n_rows(group), group <= self._small
        name, detail = self.name(group), number(rows) if is_crowded else counted(rows, "row")
        about = [f"{counted(rows, 'row')}, {percent(size / self.total)} of all"]
        if is_small:
            about.append("Too few rows to say what it is like.")
        if isinstance(self.shade, Ratio):
            value, (low, high) = self.shade(group), self.shade.span
            fill = 0 if isnan(value) else (value - low) / (high - low) if high > low else 1
            detail = f"{detail} · {self._value(value)}"
            about.append(f"{self.shade.title}: {self._value(value)}")
        else:
            fill = size / (self.total if is_fork else largest)
        if members != [name]:
            about.append(listed(members, 12))
        rim = members[:MOST_RIM_COLORS]
        whole = self.model.size(rim)
        colors = tuple((QColor(*self.colors[m]), self.model.size(m) / whole) for m in rim)
        importance = size + self.total * (group in self.names)
        node = Node(
            group, name, detail, tuple(about), colors, fill, importance, dimmed, is_unsure=is_small
        )
        return replace(node, colors=(), essential=group in self.names) if is_fork else node

    def _value(self, value: float) -> str:
        assert isinstance(self.shade, Ratio)
        if self.shade.label is not None:
            return percent(value)
        return quantity(self.shade.variable, value)

    def _keys(self, largest: float, tip: Group | None) -> list[Key]:
        """Where there are forks, the colour of any `tip` sets the tips' key apart from theirs."""
        if not isinstance(self.shade, Ratio):
            if self.shade == TOTAL:
                return [fill_key("share of all rows")]
            text = f"size (full: {counted(largest, 'row')})"
            if self.model.source.weighting.shows_rows:
                text = f"size (full: {percent(largest / self.total)} by weight)"
            if tip is None:
                return [fill_key(text)]
            color = self.party(tip).color
            return [fill_key(text, [(color, 1)]), fill_key("share of all rows")]
        if self.shade.label is not None:
            return [fill_key(self.shade.title)]
        low, high = map(self._value, self.shade.span)
        return [fill_key(f"{self.shade.title} (empty: {low}, full: {high})")]
