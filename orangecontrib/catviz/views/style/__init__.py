"""The colours and fonts of the pictures."""
