"""Results as blocks, for pages, PDFs, workbooks and the terminal. Needs no Django.

Modules named `*_charts` load reportlab, so they are imported only when figures are wanted.
"""
