"""Solves fault trees and event trees. Nothing here reads a file or the database."""

from riskreg.engine.trees.analysis.results import Analysis, Forced, Settings
from riskreg.engine.trees.analysis.run import analyse

__all__ = ["Analysis", "Forced", "Settings", "analyse"]
