"""The pictures of Category Tree."""
