"""The arithmetic of safety analyses."""
