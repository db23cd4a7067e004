"""Reads stored trees into the frozen model."""
