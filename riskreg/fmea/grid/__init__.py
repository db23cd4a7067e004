"""Editing a worksheet as a table of cells, while its records keep their structure.

A cell is text. A typed or pasted cell changes its own row alone, unless the request is `shared`:
then it changes the item, function, mode or effect for every row that has it.
"""
