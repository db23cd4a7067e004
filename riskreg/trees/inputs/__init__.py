"""Reads stored trees into the engine's model."""
