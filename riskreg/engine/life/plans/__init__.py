"""Test plans for a constant failure rate: evaluation, sizing and sequential tests."""
