"""From what the user asks for to a plot: which axes, in which order, and in whose colours."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..columns.roles import USUAL, color_column, default_category
from ..progress import Progress, stage
from ..rules import Rule
from .frame import Frame
from .paths import columns_of, foremost
from .plot import MOST_AXES, MOST_COLORS, Plot
from .relating import most_telling, related_order

FEW_AXES = 7
_FEW_COLORS = 12


def colorable(frame: Frame) -> list[str]:
    return [
        name
        for name, variable in frame.variables.items()
        if name in frame.source.schema
        and (variable.is_continuous or len(variable.values) <= MOST_COLORS)
    ]


@dataclass(frozen=True)
class Options:
    """By name. Those that the table cannot meet are passed over."""

    order: Sequence[str] = ()
    flipped: Sequence[str] = ()
    color: str | None = USUAL
    untangled: bool = False
    #: The axes that were chosen for the user, in their order. With none, all are drawn.
    telling: Sequence[str] = ()
    added: Sequence[str] = ()  # those that are drawn beside them

    def whole_order(self, frame: Frame, rules: Sequence[Rule]) -> list[str]:
        """Of all columns. Any that are not ordered follow, with the rules' class always last."""
        names = list(frame.variables)
        if len(names) > MOST_AXES:  # what cannot all be drawn, the most needed first
            needed = columns_of(foremost(rules))[: MOST_AXES - 1]
            ends = [variable.name for variable in frame.source.schema.domain.class_vars]
            placed = {*needed, *ends}
            names = needed + [name for name in names if name not in placed]
            names[MOST_AXES - len(ends) : 0] = ends
        order = [
            n for n in dict.fromkeys([*self.order, *self.telling, *names]) if n in frame.variables
        ]
        if rules and (target := rules[0].class_var.name) in order:
            order.remove(target)
            left = set(frame.names)
            drawn = [name for name in order if name in left][: MOST_AXES - 1]
            order.insert(order.index(drawn[-1]) + 1 if drawn else 0, target)
        return order

    def drawn(self, frame: Frame, rules: Sequence[Rule]) -> list[str]:
        left = set(frame.names)
        if few := left.intersection([*self.telling, *self.added] if self.telling else ()):
            left = few
        return [name for name in self.whole_order(frame, rules) if name in left][:MOST_AXES]

    def related(self, frame: Frame, rules: Sequence[Rule], progress: Progress) -> Options:
        return replace(self, order=related_order(frame, self.drawn(frame, rules), progress))

    def plot(self, frame: Frame, rules: Sequence[Rule], progress: Progress) -> Plot:
        frame.source.require_rows()
        if not frame.names:
            raise ValueError(
                "The table has only text, or no columns. Right-click to read one otherwise."
            )
        color = coloring(frame, self.color)
        return Plot.of(
            frame, self.drawn(frame, rules), self.flipped, color, progress, self.untangled
        )


def coloring(frame: Frame, chosen: str | None) -> str | None:
    """Give the column to colour by. A widget that 0.1 saved takes none but clusters or a target."""
    schema, offered = frame.source.schema, colorable(frame)
    usual = list(schema.domain.class_vars)
    if schema.reading.text_metas:
        unfit = {
            name
            for name, own in schema.variables.items()
            if not 2 <= len(getattr(own, "values", ())) <= _FEW_COLORS
        }
        groups = default_category(schema.domain, {*unfit, *schema.unfit()}, items_last=True)
        usual += [] if groups is None else [groups]
    return color_column(chosen, offered, schema.domain, usual)


def telling_axes(frame: Frame, color: str | None, progress: Progress) -> list[str]:
    """Give a few axes with related ones side by side, or none if the table has only a few."""
    if len(frame.variables) <= FEW_AXES + 1 or not len(frame):
        return []
    chosen = most_telling(frame, color, FEW_AXES, stage(progress, 0, 0.8))
    return related_order(frame, chosen, stage(progress, 0.8), color)
