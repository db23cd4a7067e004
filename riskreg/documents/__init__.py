"""Tables in, and pages, workbooks, PDFs and charts out. Knows no risk terms."""
