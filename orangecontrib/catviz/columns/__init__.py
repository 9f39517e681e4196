"""The one reading of a column, and the one place that counts rows."""

from .advice import advice
from .cells import SEPARATORS
from .column import Column, SetColumn
from .regroup import Regroup
from .source import Source

__all__ = ["SEPARATORS", "Column", "Regroup", "SetColumn", "Source", "advice"]
