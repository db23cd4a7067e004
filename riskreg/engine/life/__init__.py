"""Distributions, fitting, acceleration, maintenance and detection."""
