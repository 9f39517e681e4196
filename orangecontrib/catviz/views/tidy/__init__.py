"""The list of columns in Tidy Columns."""
