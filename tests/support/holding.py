"""What every method must live up to."""

from solver import check_plan, solve
from tests.support.shops import points


def hold_against_brute_force(shop, objective, method, best, work=20, seconds=10):
    """`best` is the true front. With `work=None` the run is threaded and timed."""
    result = solve(shop, objective, method=method, work=work, seconds=seconds)
    assert_true_claims(result, best)
    return result


def assert_true_claims(result, best):
    for plan in result.plans:
        assert check_plan(result.shop, plan, result.objective) == []
    if result.status == "partial":
        assert all(bound <= 0 for bound in result.bounds.values())
        return
    for axis, name in enumerate(result.measures):
        assert result.bounds[name] <= min(point[axis] for point in best) + 1e-9 <= result.value(name) + 2e-9
    if result.status == "optimal":
        assert points(result) == best
