"""What the methods find in a table, chosen and worded for a brief. It draws nothing."""
