"""Could a difference between two groups be chance?"""

import numpy as np
from scipy.stats import false_discovery_control

from ..columns.arrays import Floats
from ..fisher import fisher
from .attributes import Attributes


def adjusted_p_values(attributes: Attributes, first: Floats, second: Floats) -> Floats:
    """Benjamini-Hochberg adjusted p-values from the value counts of two disjoint groups.

    The two values of a two-valued attribute are one test.
    """
    if not len(attributes):
        return np.zeros(0)
    values = np.arange(len(attributes))
    test = np.where(attributes.arity == 2, attributes.starts[attributes.attribute], values)
    tested, position = np.unique(test, return_inverse=True)
    cells = (first, attributes.known(first) - first, second, attributes.known(second) - second)
    return false_discovery_control(fisher(*(cell[tested] for cell in cells)))[position]
