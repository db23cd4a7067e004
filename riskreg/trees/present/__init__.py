"""Results of the tree analyses, as document blocks and as JSON."""
