"""How well an inspection finds flaws: POD curves, false alarms, sizing and repetition."""
