"""How categories relate, nest and differ, after US patent 6,216,134."""

from .comparison import Comparison
from .hierarchy import Hierarchy, Merge
from .homogeneity import Homogeneity
from .latent import LatentClasses
from .mixture import Mixture
from .model import CategoryModel
from .treelearner import CategoryTreeLearner
from .treemodel import CategoryTreeModel

__all__ = [
    "CategoryModel",
    "CategoryTreeLearner",
    "CategoryTreeModel",
    "Comparison",
    "Hierarchy",
    "Homogeneity",
    "LatentClasses",
    "Merge",
    "Mixture",
]
