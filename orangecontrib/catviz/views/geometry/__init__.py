"""Where things go in a picture: plain functions on arrays, with no Qt."""
