"""The search for any shop: each oven's sequence of batches, its moves, annealing, and the population."""
