"""A page of what is most worth knowing about a table."""

from ..statements.statement import Statement
from .model import Brief

__all__ = ["Brief", "Statement"]
