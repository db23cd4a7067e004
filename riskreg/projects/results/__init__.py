"""Analyses and their stored results."""
