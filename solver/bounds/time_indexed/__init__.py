"""The time-indexed bound: a Lagrangian relaxation in which each oven takes its own best path through time.

`coarsening` turns a shop into a `network`. `batches` prices its arcs, `paths` finds the best paths, and `bound` raises
the bound, from the first guess in `prices`.
"""
