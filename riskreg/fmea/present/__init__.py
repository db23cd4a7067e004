"""Scores and criticality as blocks."""
