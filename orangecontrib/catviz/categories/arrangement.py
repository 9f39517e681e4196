"""What a user has done to the categories of one column, by label."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from .hierarchy import Group, Hierarchy

_LISTS = ("forced", "selected", "dimmed", "hidden", "collapsed")
_MAPS = ("names", "positions")


@dataclass(frozen=True)
class Arrangement:
    categories: Group = frozenset()  # the labels that it was made for
    forced: tuple[Group, ...] = ()  # completed in this order, before any other merge
    level: int = 0  # the number of merges in effect
    threshold: float | None = None  # the longest link; None leaves it to the data
    selected: tuple[Group, ...] = ()
    dimmed: tuple[Group, ...] = ()
    hidden: tuple[Group, ...] = ()
    collapsed: tuple[Group, ...] = ()
    names: Mapping[Group, str] = field(default_factory=dict)
    positions: Mapping[Group, tuple[float, float]] = field(default_factory=dict)

    def to_plain(self) -> dict[str, Any]:
        """As Python literals, which a workflow can store without pickling."""
        plain: dict[str, Any] = {"level": self.level, "threshold": self.threshold}
        plain["categories"] = sorted(self.categories)
        for key in _LISTS:
            plain[key] = [sorted(group) for group in getattr(self, key)]
        for key in _MAPS:
            plain[key] = [(sorted(group), value) for group, value in getattr(self, key).items()]
        return plain

    @classmethod
    def from_plain(cls, plain: Mapping[str, Any], categories: Iterable[str]) -> Arrangement:
        """Whatever of `plain` still applies to `categories`."""
        present = frozenset(categories)
        if present.isdisjoint(plain.get("categories", ())):
            return cls(present)
        fields: dict[str, Any] = {}
        for key in _LISTS:
            groups = (present.intersection(labels) for labels in plain.get(key, ()))
            fields[key] = tuple(dict.fromkeys(filter(None, groups)))
        for key in _MAPS:  # a group that has shrunk gives way to one that had those members before
            pairs = sorted(plain.get(key, ()), key=lambda pair: not present.issuperset(pair[0]))
            fields[key] = {}
            for labels, value in pairs:
                if group := present.intersection(labels):
                    fields[key].setdefault(group, value)
        level = min(plain.get("level", 0), len(present) - 1)
        return cls(present, level=level, threshold=plain.get("threshold"), **fields)

    def renamed(self, names: Mapping[Group, str]) -> Arrangement:
        """With new names; a blank one restores the original."""
        merged = {group: name.strip() for group, name in {**self.names, **names}.items()}
        return replace(self, names={group: name for group, name in merged.items() if name})

    def merged(self, hierarchy: Hierarchy, groups: Iterable[Group]) -> Arrangement:
        """Keep the merges in effect, and make one of the standing `groups` next."""
        parts = list(groups)
        forced = (*self._in_effect(hierarchy), frozenset().union(*parts))
        return replace(self, forced=forced, level=self.level + len(parts) - 1)

    def split(self, hierarchy: Hierarchy, groups: Iterable[Group]) -> Arrangement:
        """Keep the merges in effect, but for the last one of each of the standing `groups`."""
        undone = set(groups)
        forced = tuple(group for group in self._in_effect(hierarchy) if group not in undone)
        return replace(self, forced=forced, level=len(forced))

    def _in_effect(self, hierarchy: Hierarchy) -> list[Group]:
        return [merge.members for merge in hierarchy.merges[: self.level]]

    def forcing(self, groups: Iterable[Group]) -> Arrangement:
        """Make `groups` the parts of one node; earlier forced groups in its way are given up."""
        parts = list(groups)
        union = frozenset().union(*parts)
        wanted = [group for group in (*parts, union) if len(group) > 1]
        kept = [
            old
            for old in self.forced
            if all(old <= new or new <= old or not old & new for new in wanted)
        ]
        return replace(self, forced=tuple(sorted(dict.fromkeys(kept + wanted), key=len)))


def relabelled(plain: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    """A stored arrangement whose categories have got other names."""

    def new(labels: Iterable[str]) -> list[str]:
        return sorted(names.get(label, label) for label in labels)

    changed: dict[str, Any] = {"categories": new(plain["categories"])}
    changed |= {key: list(map(new, plain[key])) for key in _LISTS}
    changed |= {key: [(new(labels), value) for labels, value in plain[key]] for key in _MAPS}
    return {**plain, **changed}
