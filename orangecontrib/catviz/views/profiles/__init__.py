"""The pictures of Category Profiles."""
