"""The discs and links that the graph and the trees are drawn with."""
