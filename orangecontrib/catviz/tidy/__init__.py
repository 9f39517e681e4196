"""A table with every column as it is meant."""

from ..columns.reading.hints import Hint, Reading
from .preprocessor import Tidy

__all__ = ["Hint", "Reading", "Tidy"]
