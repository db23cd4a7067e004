"""Accelerated tests: life against constant or stepped stress, carried to the stress in use."""
