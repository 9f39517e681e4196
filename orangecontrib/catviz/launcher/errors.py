"""Failures that the user can mend, which need a message and no traceback."""


class LaunchError(Exception):
    """The text names the cause and the remedy."""
