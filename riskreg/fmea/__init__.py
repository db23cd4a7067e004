"""Scales, matrices, worksheets, scoring and actions."""
