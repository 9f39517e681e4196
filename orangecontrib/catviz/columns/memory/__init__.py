"""Counting in numpy, for a table that is in memory."""
