"""One database for FMEA, fault trees, event trees and reliability."""

__version__ = "0.1.0"
