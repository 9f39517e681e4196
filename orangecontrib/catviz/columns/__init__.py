"""The one reading of a column, and the one place that counts rows. It is not public."""

from .column import Column as Column
from .column import SetColumn as SetColumn
from .memory.source import MemorySource as MemorySource
from .opening import open_rows as open_rows
from .opening import open_source as open_source
from .reading.hints import Reading as Reading
from .rows import Rows as Rows
from .source import Source as Source
