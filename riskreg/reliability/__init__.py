"""Block diagrams, prediction, life data, tests, maintenance and inspections."""
