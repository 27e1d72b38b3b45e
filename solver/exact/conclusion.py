"""What follows from an enumeration that has run to its end."""

from solver.running import Run

NO_WHOLE_PLAN = "No plan can hold all lots together: every way to batch and order them was ruled out."


def conclude(run: Run) -> None:
    """The incumbent's front is complete. If it still leaves a lot unplanned, every plan does."""
    if run.incumbent.is_whole:
        run.incumbent.declare_complete()
    else:
        run.notices.append(NO_WHOLE_PLAN)
