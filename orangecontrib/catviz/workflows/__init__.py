"""Example workflows, listed under Help > Example Workflows."""

from pathlib import Path

DEFAULT_EXAMPLE = Path(__file__).parent / "brief.ows"
