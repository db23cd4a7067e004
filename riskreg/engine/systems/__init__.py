"""Block diagrams, standby groups, prediction and redundancy allocation."""
