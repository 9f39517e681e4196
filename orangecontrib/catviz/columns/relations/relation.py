"""Relations between columns, and what they make obvious."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

SAME, NESTED, SUM = "same", "nested", "sum"

#: For each column that says nothing new, the reason as a short sentence.
Obvious = dict[str, str]


@dataclass(frozen=True)
class Relation:
    """Columns that are tied by definition.

    If `kind` is "same", the first of the `columns` stands for the others. If "nested", each value
    of the first lies within one of the second. If "sum", the first is the total of the others,
    and with `has_rest` of something more that is no column.
    """

    kind: str
    columns: tuple[str, ...]
    has_rest: bool = False

    def __str__(self) -> str:
        first, *others = self.columns
        if self.kind == SAME:
            return f"{', '.join([first, *others[:-1]])} and {others[-1]} say the same"
        if self.kind == NESTED:
            return f"each {first} lies within one {others[0]}"
        if len(others) == 1:
            return f"{first} includes {others[0]}"
        return f"{first} = {' + '.join(others)}{' + small extras' if self.has_rest else ''}"


@dataclass(frozen=True)
class Relations:
    """Those of one table. Nestings and sums name only the first of any twins."""

    found: Sequence[Relation] = ()

    def __iter__(self) -> Iterator[Relation]:
        return iter(self.found)

    @cached_property
    def _same(self) -> dict[str, Relation]:
        return {name: own for own in self if own.kind == SAME for name in own.columns}

    def twins(self, name: str) -> tuple[str, ...]:
        """Give the columns that say the same as this one, and itself among them."""
        return self._same[name].columns if name in self._same else (name,)

    def repeats(self, names: Collection[str]) -> dict[str, str]:
        """Give those of `names` that have an earlier twin among them, each with that twin."""
        present = set(names)
        firsts = {n: next(own for own in self.twins(n) if own in present) for n in names}
        return {name: first for name, first in firsts.items() if name != first}

    def fellow_parts(self, name: str) -> list[str]:
        """Give the parts of every total of which this column is a part."""
        sums = (own.columns[1:] for own in self if own.kind == SUM)
        return [part for parts in sums if name in parts for part in parts]

    def obvious(self, about: Iterable[str], with_parts: bool = True) -> Obvious:
        """Give the other columns that only restate those that a statement is `about`.

        Unless `with_parts`, the parts of a total are not taken to restate it.
        """
        about, found = list(about), Obvious()
        for name in about:
            twins = self.twins(name)
            found |= {own: str(self._same[own]) for own in twins if own != name}
            for step in (self._inner, self._outer):
                pending, seen = [twins[0]], {twins[0]}
                while pending:
                    for other, relation in step(pending.pop()):
                        is_part = relation.kind == SUM and other != relation.columns[0]
                        if other not in seen and (with_parts or not is_part):
                            seen.add(other)
                            pending.append(other)
                            found = dict.fromkeys(self.twins(other), str(relation)) | found
        return {name: why for name, why in found.items() if name not in about}

    def redundant(self, names: Collection[str], only_twins: bool = False) -> Obvious:
        """Give those of `names` that would count another of them twice in a fit.

        Of twins the first is kept, of a nesting the outer column, and of a sum the parts.
        """
        found = {name: str(self._same[name]) for name in self.repeats(names)}
        for relation in () if only_twins else self:
            present = [[n for n in self.twins(own) if n in names] for own in relation.columns]
            if relation.kind != SAME and all(present):
                found = dict.fromkeys(present[0], str(relation)) | found
        return found

    def _inner(self, name: str) -> Iterator[tuple[str, Relation]]:
        for own in self:
            if own.kind == NESTED and own.columns[1] == name:
                yield own.columns[0], own
            elif own.kind == SUM and own.columns[0] == name:
                yield from ((part, own) for part in own.columns[1:])

    def _outer(self, name: str) -> Iterator[tuple[str, Relation]]:
        for own in self:
            if own.kind == NESTED and own.columns[0] == name:
                yield own.columns[1], own
            elif own.kind == SUM and name in own.columns[1:]:
                yield own.columns[0], own
