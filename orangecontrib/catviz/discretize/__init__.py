"""Ways to cut numbers and dates into intervals."""

from .methods import EDADB, EqualDepth, EqualLength, FixedCuts
from .preprocessor import DiscretizeColumns

__all__ = ["EDADB", "DiscretizeColumns", "EqualDepth", "EqualLength", "FixedCuts"]
