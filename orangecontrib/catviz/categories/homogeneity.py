"""How alike the rows of a group are."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from ..columns import Source, open_rows
from ..columns.arrays import Ints
from ..progress import Progress
from .linkage import Distributions

_BLOCK = 2_000_000  # cells


@dataclass(frozen=True)
class Homogeneity:
    """The sum over all rows of p(G | row) log p(row | G), equation 7; nearer 0 is more alike."""

    total: float
    expected_rows: float  # the sum of p(G | row)
    sampled: int = 0  # the rows from which both are scaled up, if not all were read

    @property
    def per_row(self) -> float:
        """The total over the expected rows, which can be compared between groups of any size."""
        return self.total / self.expected_rows if self.expected_rows else float("nan")


def homogeneities(
    source: Source, model: Distributions, groups: Sequence[Ints], progress: Progress
) -> list[Homogeneity]:
    attributes, log_p = model.attributes, np.log(model.probabilities)
    # A row starts as lacking every member, and each label that it has corrects that.
    start = log_p[:, attributes.negated].sum(axis=1) + np.log(model.priors)
    by_label = attributes.from_labels @ log_p.T
    size = max(_BLOCK // max(len(model.priors), len(attributes.columns)), 1_000)
    sums = np.zeros((len(groups), 2))
    sample = open_rows(source.sample()[0])
    for at, block in enumerate(sample.blocks(size)):
        progress(at * size / len(sample))
        joint = block.indicators(attributes.counted) @ by_label + start
        evidence = logsumexp(joint, axis=1)
        for own, members in zip(sums, groups, strict=True):
            in_group = logsumexp(joint[:, members], axis=1)
            posterior = block.weights * np.exp(in_group - evidence)
            own += posterior @ (in_group - np.log(model.priors[members].sum())), posterior.sum()
    scale = source.count_rows() / sample.sizes()[0]
    sampled = len(sample) * (len(sample) < len(source))
    return [Homogeneity(total, rows, sampled) for total, rows in (scale * sums).tolist()]
