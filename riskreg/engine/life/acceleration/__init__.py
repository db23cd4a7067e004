"""Accelerated tests: life under constant or stepped stress, extrapolated to the use stress."""
