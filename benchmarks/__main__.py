"""`python -m benchmarks [NAME ...]`: run all the benchmarks, or the named ones."""

import sys
import warnings
from importlib import import_module

from .measure import Result

NAMES = (
    "reading",
    "category_model",
    "similarity_graph",
    "rule_accuracy",
    "rule_held_out",
    "rule_peers",
    "rule_speed",
    "cuts",
    "brushing",
    "repaints",
    "bargrams",
    "summaries",
    "findings",
    "weights",
    "first_statements",
    "brief",
    "ordering",
    "latent_classes",
    "cells",
    "files",
    "large",
    "sql",
)

warnings.simplefilter("ignore", FutureWarning)  # the peers' own
for name in sys.argv[1:] or NAMES:
    module = import_module(f"{__package__}.{name}")
    print(f"\n{module.__doc__}\n\n{Result.HEAD}")
    for result in module.run():
        print(result, flush=True)
