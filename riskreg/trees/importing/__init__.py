"""Previews, merges and stores a model that was read from files."""
