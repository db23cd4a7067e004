"""Stores FMEA worksheets from files, and merges later versions of a file into them."""
