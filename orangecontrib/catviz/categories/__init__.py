"""How categories relate, nest and differ, after US patent 6,216,134."""

from .comparison import Comparison
from .hierarchy import Hierarchy, Merge
from .homogeneity import Homogeneity
from .model import CategoryModel

__all__ = ["CategoryModel", "Comparison", "Hierarchy", "Homogeneity", "Merge"]
