"""One database for FMEA, fault trees, event trees and reliability."""

from riskreg import moved

__version__ = "0.1.0"

moved.install()
