"""How groups of categories appear: their names, colours, fill and tooltips."""

from __future__ import annotations

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from math import isnan

from AnyQt.QtGui import QColor

from ...categories import CategoryModel
from ...categories.groupwords import GroupWords
from ...categories.hierarchy import Group
from ...categories.naming import combined_name
from ...categories.partition import Color
from ...categories.shading import Ratio
from ...views.comparison.groups import NamedGroup
from ...views.nodes.node import MOST_COLORS, Node, fill_item, size_item, unsure_item, words_item
from ...views.sheet.caption import LegendItem
from ...wording import counted, listed, number, percent, quantity

PLAIN, TOTAL, COLUMN = "largest", "total", "column"  # what fills a disc, as settings store it
FEW_NODES = 12  # with more, they get neither their traits nor the word "rows"


@dataclass(frozen=True, eq=False)
class GroupNodes:
    model: CategoryModel
    words: GroupWords
    colors: Mapping[str, Color]
    names: Mapping[Group, str]
    shade: str | Ratio  # PLAIN, TOTAL or the ratio to show
    _drawn: dict[tuple, Node] = field(default_factory=dict, init=False)  # most outlive a redraw

    def name(self, group: Group) -> str:
        if group in self.names or not self.names or len(group) == len(self.model.names):
            return self.names.get(group) or self.model.name(group)
        members = self.model.by_size(group)
        return combined_name([self.names.get(frozenset([name]), name) for name in members])

    def named(self, group: Group) -> NamedGroup:
        return NamedGroup(self.name(group), QColor(*self.colors[self.model.by_size(group)[0]]))

    @cached_property
    def total(self) -> float:
        return float(self.model.sizes.sum())

    @cached_property
    def _small(self) -> Group:
        return frozenset(self.model.too_small)

    def nodes(
        self,
        groups: Sequence[Group],
        dimmed: Container[Group],
        forks: Mapping[Group, Sequence[Group]] | None = None,
    ) -> tuple[list[Node], list[LegendItem]]:
        """Give the nodes and their legend. The `forks` of a tree come with their parts."""
        forks = forks or {}
        tips = [group for group in groups if group not in forks]
        largest, is_crowded, nodes = max(map(self.model.size, tips)), len(tips) > FEW_NODES, []
        for group in groups:
            look = group, tuple(forks.get(group, ())), largest, is_crowded, group in dimmed
            nodes.append(self._drawn.get(look) or self._node(*look))
            self._drawn[look] = nodes[-1]
        items = [size_item("rows"), *self._fill_items()]
        if any(node.traits for node in nodes):
            items.append(words_item("commoner there than elsewhere"))
        return nodes, [*items, unsure_item()] if any(node.is_unsure for node in nodes) else items

    def _node(
        self, group: Group, parts: tuple[Group, ...], largest: float, is_crowded: bool, dimmed: bool
    ) -> Node:
        size, members = self.model.size(group), self.model.by_size(group)
        rows, is_small = self.model.n_rows(group), group <= self._small
        name, detail = self.name(group), number(rows) if is_crowded else counted(rows, "row")
        about = [f"{counted(rows, 'row')}, {percent(size / self.total)} of all"]
        if is_small:
            about.append("Too few rows to say what it is like.")
        fill = size / self.total if self.shade == TOTAL else None
        if isinstance(self.shade, Ratio):
            value, (low, high) = self.shade(group), self.shade.span
            fill = 0 if isnan(value) else (value - low) / (high - low) if high > low else 1
            detail = f"{detail} · {self._value(value)}"
            about.append(f"{self.shade.title}: {self._value(value)}")
        if members != [name]:
            about.append(listed(members, 12))

        whole = self.model.size(members[:MOST_COLORS])
        colors = [
            (QColor(*self.colors[m]), self.model.size(m) / whole) for m in members[:MOST_COLORS]
        ]
        is_named = group in self.names
        return Node(
            group,
            name,
            detail,
            tuple(about),
            () if parts else tuple(colors),
            size / largest,
            importance=size + self.total * is_named,
            fill=fill,
            traits=()
            if is_crowded or is_small or (is_named and not parts)
            else self._traits(group, parts),
            dimmed=dimmed,
            essential=is_named or not parts,
            is_unsure=is_small,
        )

    def _traits(self, group: Group, parts: Sequence[Group]) -> tuple[str, ...]:
        if len(group) == len(self.model.names) or any(part <= self._small for part in parts):
            return ()
        if len(parts) == 2:
            return tuple(own.words for own in self.words.shared(*parts)[:2])
        traits = self.words.traits(group)
        return tuple({own.words: f"{own.words} ({percent(own.here)})" for own in traits}.values())[
            : 4 if len(self.model.names) == 2 else 2
        ]

    def columns(self, nodes: Sequence[Node]) -> tuple[str, ...]:
        """Give the columns behind the nodes' traits."""
        traits = (self.words.traits(node.key)[:2] for node in nodes if node.traits)
        return tuple(trait.column for own in traits for trait in own)

    def _value(self, value: float) -> str:
        assert isinstance(self.shade, Ratio)
        if self.shade.label is not None:
            return percent(value)
        return quantity(self.shade.variable, value)

    def _fill_items(self) -> list[LegendItem]:
        if not isinstance(self.shade, Ratio):
            return [fill_item("share of all rows")] if self.shade == TOTAL else []
        if self.shade.label is not None:
            return [fill_item(self.shade.title)]
        low, high = map(self._value, self.shade.span)
        return [fill_item(f"{self.shade.title} (empty: {low}, full: {high})")]
