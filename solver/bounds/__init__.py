"""Lower bounds: no plan can be better."""
