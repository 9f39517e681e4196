"""The part of a hierarchy that is in view at one step of browsing it."""

from __future__ import annotations

from dataclasses import dataclass

from .arrangement import Arrangement
from .hierarchy import Group, Hierarchy


@dataclass(frozen=True)
class Outline:
    """Nodes in preorder, each with the position of its parent, or -1."""

    nodes: list[Group]
    parents: list[int]

    @classmethod
    def of(cls, hierarchy: Hierarchy, arrangement: Arrangement, top_down: bool) -> Outline:
        """From the root down to the level, or from the categories up to it.

        The children of a hidden node hang from its nearest ancestor that is shown.
        """
        outline = cls([], [])
        level, hidden, collapsed = (
            arrangement.level,
            set(arrangement.hidden),
            set(arrangement.collapsed),
        )
        pending = [(hierarchy.root, -1)]
        while pending:
            node, parent = pending.pop()
            is_made = hierarchy.step(node) <= level
            is_reached = top_down or is_made
            if is_reached and node not in hidden:
                outline.nodes.append(node)
                outline.parents.append(parent)
                parent = len(outline.nodes) - 1
            if not (is_reached and node in collapsed) and not (top_down and is_made):
                pending += [(child, parent) for child in reversed(hierarchy.children(node))]
        return outline

    @property
    def tips(self) -> list[int]:
        forks = set(self.parents)
        return [at for at in range(len(self.nodes)) if at not in forks]


def level_reached(hierarchy: Hierarchy, arrangement: Arrangement, top_down: bool) -> list[Group]:
    """The groups at the level. Going down, a collapsed node is as far as its branch goes."""
    groups = hierarchy.groups(arrangement.level)
    stops = [node for node in arrangement.collapsed if top_down and node in hierarchy.nodes]
    widened = (
        max([group, *(stop for stop in stops if group <= stop)], key=len) for group in groups
    )
    return list(dict.fromkeys(widened))


def relatives(hierarchy: Hierarchy, node: Group) -> dict[str, tuple[Group, Group | None]]:
    """The comparisons that a node offers (table 2 of the patent); None stands for the rest."""
    pairs: dict[str, tuple[Group, Group | None]] = {"summary": (node, None)}
    if parent := hierarchy.parents.get(node):
        pairs |= {"parent": (node, parent), "sibling": (node, parent - node), "rest": (node, None)}
    if children := hierarchy.children(node):
        left, right = children
        pairs |= {"left": (node, left), "right": (node, right), "children": (left, right)}
    return pairs
