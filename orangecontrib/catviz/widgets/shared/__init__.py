"""What several widgets share. Orange looks for no widgets in here."""
