"""The picture of Category Similarity Graph."""
