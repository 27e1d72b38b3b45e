"""Cells to a shop, with the questions that they raise."""
