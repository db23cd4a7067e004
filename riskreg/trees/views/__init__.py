"""Pages for fault trees and event trees, beyond those that every analysis has."""
