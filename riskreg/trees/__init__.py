"""Fault trees, event trees, Open-PSA exchange and diagrams."""
