from riskreg.fmea.importing.importer import WorksheetImporter
from riskreg.projects.registry import Module

module = Module(importers=[WorksheetImporter()])
