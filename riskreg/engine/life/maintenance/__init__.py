"""Maintenance decisions. Costs are in any one currency, and times in operating hours."""
