"""The clock, the threads and the best plans and bounds of one call of `solve`."""
