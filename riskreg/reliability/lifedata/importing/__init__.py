"""Importers of life data and of inspection trials."""
