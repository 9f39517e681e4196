"""The sentences and titles about one chart of a mean or a share."""

from ..columns import MemorySource
from ..summaries.chart import Chart, Lines
from ..wording import compact, counted, percent
from .words import Words, capitalised


class TrendWords:
    """A point is given by its position along x. `means` are those of all rows."""

    def __init__(self, source: MemorySource, chart: Chart, means: Lines, words: Words) -> None:
        assert chart.y_column is not None
        self._words, self._means, self._x, y = words, means, chart.axis.column, chart.y_column
        self._is_percentage = chart.y_value is not None
        self._is_in_time = self._x.variable.is_time or self._x.name in source.schema.date_parts
        #: Whether y is a rank, of which the lowest number is the highest place.
        self.is_rank = y in words.ranks and not self._is_percentage
        self._subject, self._heading = f"mean {words.name(y)}", words.heading(y)
        if chart.y_value is not None:
            column = source.sets(y) or source.labelled(y)
            clause = words.value(column, code := column.labels.index(chart.y_value))
            said = f"who {clause.action}" if clause.action else f"of rows in which {clause}"
            self._subject = f"the share {said}"
            self._heading = f"the share of {words.label(column, code)}"
        elif self.is_rank:
            self._subject = f"the mean rank of {words.name(y)} (1 is the top)"
        elif words.holds_answers(y):
            self._subject = words.cell(y).replace("the", "the mean", 1)

    @property
    def pair(self) -> str:
        return f"{self._heading} and {self._words.heading(self._x.name)}"

    @property
    def picture_title(self) -> str:
        y = capitalised(self._subject.removeprefix("the "))
        return f"{y}, by {self._words.name(self._x.name)}"

    def amount(self, value: float) -> str:
        return percent(value / 100) if self._is_percentage else compact(value)

    def height(self, means: Lines, point: int) -> str:
        return f"{self.amount(means.y[0, point])} ({counted(means.rows[0, point], 'row')})"

    def verb(self, is_rising: bool) -> str:
        if self.is_rank:
            return "moves down" if is_rising else "moves up"
        return "rises" if is_rising else "falls"

    def _place(self, point: int) -> str:
        clause = self._words.value(self._x, point)
        return f"among those who {clause.answer}" if clause.answer else f"where {clause}"

    def _with(self, is_rising: bool, x: str) -> str:
        """Without "rising", "falls with x" could mean that both fall together."""
        verb = self.verb(is_rising)
        if self._is_in_time:
            return f"{verb} with later {x}"
        is_plain = verb == "rises" or self._words.holds_answers(self._x.name)
        return f"{verb} with {x}" if is_plain else f"{verb} with rising {x}"

    def course(self, first: int, last: int) -> str:
        """Say how y changes from one point to another."""
        y, rows = self._means.y[0], self._means.rows[0]
        start, end = (
            f"{self.amount(y[at])} {self._place(at)} ({counted(rows[at], 'row')})"
            for at in (first, last)
        )
        change = self._with(y[last] > y[first], self._words.cell(self._x.name))
        return f"{capitalised(self._subject)} {change}, from {start} to {end}"

    def extremes(self, top: int, bottom: int, has_all: bool) -> str:
        """Say where y is highest and lowest. `has_all` tells whether no point was left out."""
        is_undecided = any(self._words.is_evasive(self._x, own) for own in self._x.labels)
        aside = "Rare and undecided answers" if is_undecided else "Small groups"
        lead = capitalised(self._subject if has_all else f"{aside} aside, {self._subject}")
        high, low = (
            f"{self._words.value(self._x, at)}, at {self.height(self._means, at)}"
            for at in (top, bottom)
        )
        best, worst = (
            ("nearest the top", "furthest from it") if self.is_rank else ("highest", "lowest")
        )
        return f"{lead} is {best} where {high}, and {worst} where {low}"

    def title(self, way: int, top: int) -> str:
        """`way` is 1 for a steady rise, -1 for a steady fall, and else 0."""
        x, group = self._words.heading(self._x.name), self._words.label(self._x, top)
        if self.is_rank:
            return f"{group} goes with ranking {self._heading} higher"
        if way and not self._words.holds_answers(self._x.name):
            return f"{self._heading} {self._with(way > 0, x)}"
        return f"{self._heading} is highest for {group}"
