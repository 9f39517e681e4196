"""A brief on screen, as a web page and as a PDF."""
