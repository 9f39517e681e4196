"""Files and databases as tables."""

from .opening import open_table

__all__ = ["open_table"]
