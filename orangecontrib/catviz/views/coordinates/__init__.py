"""Parallel axes with rows and rules on them, for Parallel Coordinates and ELEM2 Rules."""
