"""The mathematics. Imports no Django."""
