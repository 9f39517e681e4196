"""The picture of Hierarchical Map."""
