"""The one reading of a column, and the one place that counts rows. It is not public."""

from .column import Column as Column
from .column import SetColumn as SetColumn
from .source import Source as Source
