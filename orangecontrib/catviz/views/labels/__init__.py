"""Measuring, shortening, placing and drawing text."""
