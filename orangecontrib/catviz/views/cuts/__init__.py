"""The picture of Discretize EDA-DB."""
