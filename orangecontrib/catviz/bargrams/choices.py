"""What the user has chosen, in plain values that a workflow can store."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from enum import Enum, auto
from typing import Any

from ..columns.ranges import Span, merged

#: What a bargram shows of its column. Only a set-valued column has the last two.
VALUES, COMBINATIONS, SIZES = "", "combinations", "sizes"

Line = tuple[str, str]  # a bargram: the name of its column, and one of the above
Value = str | Span | None  # a label, a range, or None for the missing value and the empty set
Pick = tuple[str, str, Value]  # a cell: its line, and its value


class Gesture(Enum):
    CHOOSE = auto()  # in place of the line's other choices
    ADD = auto()
    TOGGLE = auto()
    EXCLUDE = auto()


@dataclass(frozen=True)
class Clause:
    """A row passes if it has any of the `picks`, all of one line; or, if `negated`, none."""

    picks: tuple[Pick, ...]
    negated: bool = False

    @property
    def line(self) -> Line:
        return self.picks[0][:2]

    @property
    def values(self) -> list[Value]:
        return [value for *_, value in self.picks]


@dataclass(frozen=True)
class Choices:
    chosen: tuple[Pick, ...] = ()
    excluded: tuple[Pick, ...] = ()
    all_of: tuple[str, ...] = ()  # the set-valued columns that must have every chosen member

    def __bool__(self) -> bool:
        return bool(self.picks)

    @property
    def picks(self) -> tuple[Pick, ...]:
        return self.chosen + self.excluded

    @property
    def lines(self) -> list[Line]:
        return list(dict.fromkeys(pick[:2] for pick in self.picks))

    def spans(self, line: Line) -> list[Span]:
        return [*_runs(self.chosen, line), *_runs(self.excluded, line)]

    def joined(self) -> Choices:
        """With neighbouring ranges as one, which coarser cells can then stand for."""

        def whole(pick: Pick) -> list[Pick]:
            picks = self.chosen if pick in self.chosen else self.excluded
            return [(*pick[:2], run) for run in _runs(picks, pick[:2])]

        return self.mapped(lambda pick: whole(pick) if isinstance(pick[2], tuple) else [pick])

    def clauses(self) -> list[Clause]:
        """A row is selected if it passes all of them."""
        clauses = []
        for line in self.lines:
            chosen, excluded = (
                tuple(pick for pick in picks if pick[:2] == line)
                for picks in (self.chosen, self.excluded)
            )
            if line[0] in self.all_of and line[1] == VALUES:
                clauses += [Clause((pick,)) for pick in chosen]
            else:
                clauses.append(Clause(chosen))
            clauses.append(Clause(excluded, negated=True))
        return [clause for clause in clauses if clause.picks]

    def mapped(self, change: Callable[[Pick], Iterable[Pick]]) -> Choices:
        chosen, excluded = (
            tuple(dict.fromkeys(new for pick in picks for new in change(pick)))
            for picks in (self.chosen, self.excluded)
        )
        return replace(self, chosen=chosen, excluded=excluded)

    def without(self, picks: Iterable[Pick]) -> Choices:
        dropped = set(picks)
        return self.mapped(lambda pick: [pick] * (pick not in dropped))

    def after(self, gesture: Gesture, picks: Sequence[Pick]) -> Choices:
        """What a click or a drag on `picks`, all of one line, makes of these choices."""
        rest = self.without(picks)
        undone = {Gesture.TOGGLE: self.picks, Gesture.EXCLUDE: self.excluded}.get(gesture, ())
        if set(picks) <= set(undone):
            return rest
        if gesture is Gesture.EXCLUDE:
            return replace(rest, excluded=(*rest.excluded, *picks))
        wanted = set(picks)
        kept = [
            pick
            for pick in self.chosen
            if gesture is not Gesture.CHOOSE or pick[:2] != picks[0][:2] or pick in wanted
        ]
        return replace(rest, chosen=tuple(dict.fromkeys([*kept, *picks])))

    def switched(self, name: str) -> Choices:
        """From any of a column's members to all of them, or back."""
        return replace(self, all_of=tuple(sorted({*self.all_of} ^ {name})))


def _runs(picks: Iterable[Pick], line: Line) -> list[Span]:
    return merged(pick[2] for pick in picks if pick[:2] == line and isinstance(pick[2], tuple))


@dataclass(frozen=True)
class Trail:
    """The choices that have been filtered by, in order, and those made since."""

    filters: tuple[Choices, ...] = ()
    choices: Choices = Choices()

    @classmethod
    def restored(cls, stored: Sequence[Mapping[str, Any]]) -> Trail:
        steps = ({name: tuple(own) for name, own in step.items()} for step in stored)
        *filters, choices = [Choices(**step) for step in steps] or [Choices()]
        return cls(tuple(filters), choices)

    def stored(self) -> list[dict[str, Any]]:
        return [asdict(step) for step in (*self.filters, self.choices)]

    def __bool__(self) -> bool:
        return bool(self.filters or self.choices)

    def filtered(self) -> Trail:
        return Trail((*self.filters, self.choices), Choices(all_of=self.choices.all_of))

    def retraced(self) -> Trail:
        """A likely step before this one, for when the real one is not known."""
        if picks := self.choices.picks:
            last = [pick for pick in picks if pick[:2] == picks[-1][:2]]
            return Trail(self.filters, self.choices.without(last))
        return Trail(self.filters[:-1], self.filters[-1])

    def without(self, step: int, clause: Clause) -> Trail:
        """Less a clause of that filter, or of the present choices if `step` is past the last."""
        *filters, choices = (
            own.without(clause.picks) if at == step else own
            for at, own in enumerate((*self.filters, self.choices))
        )
        return Trail(tuple(filter(None, filters)), choices)
