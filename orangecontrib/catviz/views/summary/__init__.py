"""A guided summary: its chart, its buttons, and its findings."""
