"""The preview in Open Data."""
