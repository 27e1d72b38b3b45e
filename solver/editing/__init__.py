"""What a planner does with a plan: adjust it, pin it, explain it, compare it."""
