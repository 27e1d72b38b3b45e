"""What batches and changeovers cost at the least. These prices are 0 unless the objective is the running cost."""

import numpy as np

from solver.compiled import Floats, Ints, Problem


def least_changeover_prices(problem: Problem) -> Floats:
    """By setup, what every batch with it pays, whatever its oven ran before."""
    return problem.data.changeover_price[_setups_in_use(problem)].min(axis=0)


def first_changeovers_price(problem: Problem) -> float:
    """What the lots' setups cost on top of those least prices, as an oven must be changed over to each once."""
    data = problem.data
    before = _setups_in_use(problem)
    needed = np.setdiff1d(data.lots.setup, np.r_[data.ovens.setup, problem.pins.setup])
    prices = np.where(before[:, None] == needed, np.inf, data.changeover_price[before][:, needed])
    return float((prices.min(axis=0) - least_changeover_prices(problem)[needed]).sum())


def batch_prices(problem: Problem) -> Floats:
    """[lot, oven]: the least that a batch with this lot costs there, its lots' lateness aside."""
    data = problem.data
    return problem.alone.cycles * data.ovens.running_cost + least_changeover_prices(problem)[data.lots.setup, None]


def _setups_in_use(problem: Problem) -> Ints:
    return np.unique(np.r_[problem.data.lots.setup, problem.data.ovens.setup, problem.pins.setup])
