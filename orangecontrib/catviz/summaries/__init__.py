"""A chart that tells where it stops being true (Lesh and Mitzenmacher, 2004)."""

from .chart import Summary
from .discrepancies import DISCREPANCIES, Discrepancy
from .finding import Finding
from .model import GuidedSummary

__all__ = ["DISCREPANCIES", "Discrepancy", "Finding", "GuidedSummary", "Summary"]
