"""One database for FMEA, fault trees, event trees and reliability."""

from riskreg import moved

__version__ = "0.2.0"

moved.install()
