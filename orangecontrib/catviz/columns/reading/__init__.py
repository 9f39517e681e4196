"""What a column is. It is decided from distinct values and counts, and so on every engine alike."""
