"""From what the user asks for to a plot: which axes, in which order, and in whose colours."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..columns.roles import USUAL, color_column
from ..progress import Progress
from ..rules import Rule
from .courses import columns_of, foremost
from .frame import Frame
from .plot import MOST_AXES, MOST_COLORS, Plot
from .relating import related_order


def colorable(frame: Frame) -> list[str]:
    return [
        name
        for name, variable in frame.variables.items()
        if name in frame.source.schema
        and (variable.is_continuous or len(variable.values) <= MOST_COLORS)
    ]


@dataclass(frozen=True)
class Wishes:
    """By name. Those that the table cannot meet are passed over."""

    order: Sequence[str] = ()
    flipped: Sequence[str] = ()
    color: str | None = USUAL
    untangled: bool = False

    def whole_order(self, frame: Frame, rules: Sequence[Rule]) -> list[str]:
        """Of all columns. Any that are not ordered follow, with the rules' class always last."""
        names = list(frame.variables)
        if len(names) > MOST_AXES:  # what cannot all be drawn, the most needed first
            needed = columns_of(foremost(rules))[: MOST_AXES - 1]
            ends = [variable.name for variable in frame.source.schema.domain.class_vars]
            placed = {*needed, *ends}
            names = needed + [name for name in names if name not in placed]
            names[MOST_AXES - len(ends) : 0] = ends
        order = [n for n in dict.fromkeys([*self.order, *names]) if n in frame.variables]
        if rules and (target := rules[0].class_var.name) in order:
            order.remove(target)
            left = set(frame.names)
            drawn = [name for name in order if name in left][: MOST_AXES - 1]
            order.insert(order.index(drawn[-1]) + 1 if drawn else 0, target)
        return order

    def drawn(self, frame: Frame, rules: Sequence[Rule]) -> list[str]:
        left = set(frame.names)
        return [name for name in self.whole_order(frame, rules) if name in left][:MOST_AXES]

    def related(self, frame: Frame, rules: Sequence[Rule], progress: Progress) -> Wishes:
        return replace(self, order=related_order(frame, self.drawn(frame, rules), progress))

    def plot(self, frame: Frame, rules: Sequence[Rule], progress: Progress) -> Plot:
        frame.source.require_rows()
        if not frame.names:
            raise ValueError(
                "The table has only text, or no columns. Right-click to read one otherwise."
            )
        domain = frame.source.schema.domain
        color = color_column(self.color, colorable(frame), domain, domain.class_vars)
        return Plot.of(
            frame, self.drawn(frame, rules), self.flipped, color, progress, self.untangled
        )
