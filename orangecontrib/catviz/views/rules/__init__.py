"""Rules as a grid of their conditions, and the curve that chooses their number."""
