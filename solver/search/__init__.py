"""The compiled heuristics."""
