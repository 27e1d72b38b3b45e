"""The default method."""

from solver.auto.stages import auto

__all__ = ["auto"]
