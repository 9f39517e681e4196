"""The hour, weekday, month and year of a date. Saved tables and models refer to this module."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from Orange.data import ContinuousVariable, DiscreteVariable, Instance, Table, Variable

from ..arrays import Floats
from ..thresholds import LAST_SECOND, to_dates
from .converter import cells_of, counterpart
from .dates import Dates
from .field import Field
from .hints import CATEGORIES, NUMBER, Hint, with_hint
from .vocabulary import MONTHS, WEEKDAYS

HOUR, WEEKDAY, MONTH, YEAR = PARTS = "hour", "weekday", "month", "year"
_LABELS = {
    HOUR: [f"{hour:02}" for hour in range(24)],
    WEEKDAY: [name[:3].title() for name in WEEKDAYS[0].split()],
    MONTH: [name[:3].title() for name in MONTHS[0].split()],
}


@dataclass(frozen=True)
class DatePart:
    """A `compute_value` that gives a part of a date, in the date's own time zone."""

    variable: Variable
    part: str

    def __call__(self, data: Table | Instance) -> np.ndarray:
        if isinstance(data, Instance):
            return self(Table.from_list(data.domain, [data]))[0]
        stored = counterpart(self.variable, data.domain)
        return self.of(Dates(stored).convert(stored, cells_of(data, stored)))

    def of(self, seconds: Floats) -> Floats:
        """Give the year, or else the position of the hour, the weekday or the month."""
        is_known = np.abs(seconds) <= LAST_SECOND
        known = np.where(is_known, seconds, 0)
        if self.part == HOUR:
            found = to_dates(self.variable, known, "h").astype(np.int64) % 24
        elif self.part == WEEKDAY:  # 1970 began on a Thursday
            found = (to_dates(self.variable, known, "D").astype(np.int64) + 3) % 7
        else:
            months = to_dates(self.variable, known, "M").astype(np.int64)
            found = months % 12 if self.part == MONTH else 1970 + months // 12
        return np.where(is_known, found, np.nan)


def part_name(name: str, part: str) -> str:
    return f"{name} ({part})"


def parts_of(date: Variable) -> list[str]:
    """Give the parts that the variable has: a time of day has no year, and a day has no hour."""
    return [part for part in PARTS if (date.have_time if part == HOUR else date.have_date)]


def part_field(date: Field, part: str) -> Field:
    name, converter = part_name(date.name, part), DatePart(date.variable, part)
    if part == YEAR:
        variable, hint = ContinuousVariable(name, 0, converter), Hint(NUMBER, missing=())
    else:
        variable, hint = (
            DiscreteVariable(name, _LABELS[part], converter),
            Hint(CATEGORIES, order=()),
        )
    return Field(with_hint(variable, hint), date.stored, hint, f"the {part} of '{date.name}'")
