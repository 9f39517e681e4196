"""One member of a set as a yes/no column. Saved models refer to this module and class by name."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from .cells import Pieces
from .converter import Converter
from .items import are_answers, cells_listing


@dataclass(frozen=True)
class HasMember(Converter):
    """Gives 1 for a cell that lists the member, 0 for one that does not, and NaN for no answer."""

    separator: str
    member: str
    blank_is_none: bool

    def from_texts(self, texts: np.ndarray) -> Floats:
        found = np.where(are_answers(texts) | self.blank_is_none, 0.0, np.nan)
        found[cells_listing(Pieces.of(texts, self.separator), self.member, self.separator)] = 1
        return found
