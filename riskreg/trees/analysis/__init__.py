"""Solves a frozen model. Nothing here reads a file or the database."""

from riskreg.trees.analysis.results import Analysis, Forced, Settings
from riskreg.trees.analysis.run import analyse

__all__ = ["Analysis", "Forced", "Settings", "analyse"]
