"""A table on parallel axes: where rows lie, which are brushed, and what is left."""
