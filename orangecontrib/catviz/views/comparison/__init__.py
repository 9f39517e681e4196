"""Two groups of rows, compared value by value."""
