"""A table with every column as it is meant, and how its columns relate."""

from ..columns.reading.hints import Hint, Reading
from .preprocessor import Tidy
from .related import related_columns

__all__ = ["Hint", "Reading", "Tidy", "related_columns"]
