"""Block diagrams, prediction, redundancy allocation and maintenance decisions."""
