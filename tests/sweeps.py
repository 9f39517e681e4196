"""Parameters of which `make test` takes a few, and `make test-long` all the others."""

import pytest


def sweep(values, *, quick):
    return [own if own in quick else pytest.param(own, marks=pytest.mark.long) for own in values]
