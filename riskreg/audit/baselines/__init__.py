"""Baselines: freezing a project, signing it off, comparing and verifying."""
