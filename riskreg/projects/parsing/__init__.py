"""Reads parts lists: spreadsheets of components, with their failure data."""
