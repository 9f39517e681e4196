"""What row weights mean, and the columns that look like weights."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
from Orange.data import Table

from ..arrays import Floats
from .field import Doubt, Field
from .hints import IGNORED, NUMBER, POSSIBLE_WEIGHT, WEIGHT, Hint
from .profile import Profile

_KEY = "catviz weights"  # among a table's attributes
_WORD = r"(?:weights?|wt|wgts?|wght|gewicht(?:ung)?|poids|peso|pesi|weging)"
_SURVEY = r"(?:sampl\w*|survey|final|design|person|household|strat\w*|rak\w*|post|population|base)"
#: Names that no measurement has. The words of a name are joined by spaces.
_PLAIN = re.compile(
    rf"(?:\w+ )*{_SURVEY} ?{_WORD}|{_WORD} {_SURVEY}|\w+wgt|pweight|weighting|ponderat\w+"
)
_BODY = 25, 300  # what a person may weigh, in kilograms or pounds


@dataclass(frozen=True)
class Weighting:
    """How the rows of a table count."""

    is_weighted: bool = False
    is_survey: bool = False  # if not, a weight of 2 is the row twice
    column: str | None = None  # that holds the weights, if one is known to
    scale: float = 1  # in an estimate, the rows of the whole table that each one stands for

    @property
    def is_estimate(self) -> bool:
        return self.scale != 1

    @property
    def shows_rows(self) -> bool:
        """Whether shares are by the user's survey weights, so that the rows stand beside them."""
        return self.is_survey and not self.is_estimate

    def stamp(self, data: Table) -> None:
        """Record it with some rows of the table, whose weights alone may not tell."""
        if self.is_weighted:
            data.attributes = {**data.attributes, _KEY: [self.column or "", self.is_survey]}


def stamped(data: Table, column: str | None) -> bool | None:
    """Tell whether these weights were taken for survey weights upstream, if that is on record."""
    record = data.attributes.get(_KEY)
    return bool(record[1]) if isinstance(record, list) and record[0] == (column or "") else None


def are_counts(weights: Floats) -> bool:
    """Tell whether the weights are whole numbers that start at 1."""
    used = weights[weights > 0]
    return not len(used) or bool(used.min() == 1 and np.all(used == used.round()))


def read(profile: Profile, hint: Hint) -> Field | None:
    """Set a column aside if its name and its values are those of survey weights, and ask."""
    variable = profile.variable
    if not variable.is_continuous or variable.is_time or profile.is_target or profile.is_computed:
        return None
    if not (reason := _evidence(profile)):
        return None
    text = f"'{profile.name}' looks like the rows' weights, and is left out until you say."
    answers = [("It is a measurement", Hint(NUMBER)), ("Ignore it", Hint(IGNORED))]
    if profile.census.can_weigh:
        answers.insert(0, ("Use as weight", Hint(WEIGHT)))
    doubt = None if profile.census.has_weights else Doubt(profile.name, text, tuple(answers))
    return Field(variable, (variable,), Hint(POSSIBLE_WEIGHT), reason, doubt=doubt)


def _evidence(profile: Profile) -> str:
    name = " ".join(profile.words)
    is_plain = bool(_PLAIN.fullmatch(name))
    if not (is_plain or re.fullmatch(rf"{_WORD}(?: w| wave)?", name)):
        return ""
    tally = profile.tally
    if len(tally.values) < 3 or not 0 <= tally.values[0] < tally.values[-1] < np.inf:
        return ""
    if is_plain:
        return "positive numbers that are called a survey weight"
    if tally.missing:
        return ""
    mean = np.average(tally.values, weights=tally.counts)
    if abs(mean - 1) < 0.05:
        return "called a weight, and 1 on average"
    # What is weighed is usually measured in other ways too, and seldom to so many digits.
    domain = profile.census.domain
    others = [own for own in domain if own.is_continuous and own != profile.variable]
    is_alone = len(others) < len(domain) / 4 or not any(own.number_of_decimals for own in others)
    is_computed = np.mean(tally.values != tally.values.round(1)) > 0.5
    is_body = _BODY[0] < mean < _BODY[1] and tally.values[-1] < 3 * mean
    is_likely = is_alone and is_computed and len(domain) > 3 and not is_body
    return "called a weight, and the only measured column" if is_likely else ""
