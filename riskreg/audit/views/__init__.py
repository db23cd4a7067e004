"""The pages of the Review, Baselines and History tabs."""
