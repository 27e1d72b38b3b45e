import os

from hypothesis import HealthCheck, settings

# Kernels have no bounds checks of their own, so the tests turn them on.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")
# A fault in a bound or a worker raises, where a planner would get the plan with a notice.
os.environ.setdefault("OVENPLAN_STRICT", "1")

settings.register_profile(
    "quick", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("quick"), max_examples=600)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
