"""A whole project as one file, with its history and baselines."""
