"""How groups of categories appear: their names, colours, fill and tooltips."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import isnan

import numpy as np
from AnyQt.QtGui import QColor

from ...categories import CategoryModel
from ...categories.hierarchy import Group
from ...categories.shading import Ratio
from ...categories.tables import Color
from ...views.bars import Party
from ...views.caption import Key
from ...views.nodes import Node, fill_key
from ...views.text import counted, listed, number, percent

LARGEST, TOTAL = "largest", "total"
_RIM_COLORS = 12


@dataclass(frozen=True, eq=False)
class Portrayal:
    model: CategoryModel
    colors: Mapping[str, Color]
    names: Mapping[Group, str]
    shade: str | Ratio  # LARGEST, TOTAL or the ratio to show

    def name(self, group: Group) -> str:
        return self.names.get(group) or self.model.name(group)

    def party(self, group: Group) -> Party:
        return Party(self.name(group), QColor(*self.colors[self.model.by_size(group)[0]]))

    @cached_property
    def _sizes(self) -> dict[str, float]:
        return dict(zip(self.model.names, self.model.sizes.tolist(), strict=True))

    @cached_property
    def total(self) -> float:
        return float(self.model.sizes.sum())

    def size(self, group: Group) -> float:
        return sum(self._sizes[name] for name in group)

    def node(self, group: Group, largest: float, dimmed: bool) -> Node:
        """`largest` is the size that fills a node when shading by the largest."""
        size, members = self.size(group), self.model.by_size(group)
        detail = counted(size, "row")
        about = [f"{detail}, {percent(size / self.total)} of all"]
        if isinstance(self.shade, Ratio):
            value, (low, high) = self.shade(group), self.shade.span
            fill = 0 if isnan(value) else (value - low) / (high - low) if high > low else 1
            detail = f"{detail} · {self._value(value)}"
            about.append(f"{self.shade.title}: {self._value(value)}")
        else:
            fill = size / (largest if self.shade == LARGEST else self.total)
        if members != [self.name(group)]:
            about.append(listed(members, 12))
        rim = members[:_RIM_COLORS]
        rim_size = sum(self._sizes[name] for name in rim)
        colors = tuple((QColor(*self.colors[name]), self._sizes[name] / rim_size) for name in rim)
        importance = size + self.total * (group in self.names)
        return Node(group, self.name(group), detail, tuple(about), colors, fill, importance, dimmed)

    def _value(self, value: float) -> str:
        assert isinstance(self.shade, Ratio)
        if self.shade.label is not None:
            return percent(value)
        if self.shade.variable.is_time and abs(value) < 1e11:
            return str(np.datetime64(int(value), "s")).replace("T", " ")[:16].removesuffix(" 00:00")
        return number(value)

    def key(self, largest: float) -> Key:
        if not isinstance(self.shade, Ratio):
            whole = largest if self.shade == LARGEST else self.total
            return fill_key(f"size (full: {counted(whole, 'row')})")
        if self.shade.label is not None:
            return fill_key(self.shade.title)
        low, high = map(self._value, self.shade.span)
        return fill_key(f"{self.shade.title} (empty: {low}, full: {high})")
