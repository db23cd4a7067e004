"""Results as blocks, for pages, PDFs and workbooks. Charts load reportlab, so import lazily."""
