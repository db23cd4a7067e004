"""Sections as a PDF.

Pages are laid out first and painted after, so the contents and "page x of y" need no second
layout. Rows are placed one by one, which keeps the time linear in their number.
"""

from riskreg.documents.pdf.document import render_pdf

__all__ = ["render_pdf"]
