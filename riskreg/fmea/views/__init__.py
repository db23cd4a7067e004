"""The FMEA pages."""
