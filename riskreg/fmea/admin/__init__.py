"""Data entry for worksheets and all that they use."""

from riskreg.fmea.admin import failures, libraries, worksheets

__all__ = ["failures", "libraries", "worksheets"]
