"""One cell to a number, a duration or a moment."""
