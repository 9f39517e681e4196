"""Parallel bargrams: their places, their look, their words, and what the mouse does."""
