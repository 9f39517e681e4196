"""The default learner: a few rules with votes, chosen as a whole."""
