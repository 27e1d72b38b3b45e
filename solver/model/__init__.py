"""The shop, its plans and the checker: plain Python that imports no sibling package."""
