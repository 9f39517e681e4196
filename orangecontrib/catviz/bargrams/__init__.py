"""Parallel bargrams with set-valued columns (Wittenburg and Pekhteryev, 2011)."""

from .model import Bargrams

__all__ = ["Bargrams"]
