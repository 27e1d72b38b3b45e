"""The table of methods, and the shops and objectives that each takes."""

from collections.abc import Mapping
from dataclasses import dataclass

from solver.model import shape
from solver.model.faults import InputError
from solver.model.objectives import OBJECTIVES, objective_named, prepared
from solver.model.shape import Need
from solver.model.shop import Shop


@dataclass(frozen=True)
class Method:
    name: str
    summary: str
    entry: str  # module:function, imported on use: compiled code takes a while to load
    needs: Mapping[str, tuple[Need, ...]]  # by the objectives that it takes

    def refusal(self, shop: Shop, objective: str) -> str | None:
        """Why it cannot plan this shop; None if it can."""
        if objective not in self.needs:
            return f"is for {', '.join(self.needs)}, not for {objective}"
        return shape.shortfall(shop, self.needs[objective])


ANY_SHOP: dict[str, tuple[Need, ...]] = dict.fromkeys(OBJECTIVES, ())
COMPLETION = (*shape.COMPLETION_PATH, shape.at_most(1000))
JUST_IN_TIME = (*shape.DUE_DATE_PATH, shape.loose_due, shape.at_most(1000))
PATHS = {"total-completion": COMPLETION, "earliness-tardiness": JUST_IN_TIME}
LINE = {"two-stage": (*shape.TWO_STAGE_LINE, shape.at_most(1000))}
SUBSETS = (shape.no_pins, shape.small_for_subsets)
ENUMERABLE = dict.fromkeys(("makespan-tardiness", "weighted-tardiness", "total-completion", "makespan"), SUBSETS) | {
    "two-stage": (shape.no_pins, shape.at_most(12))
}
SMALL = shape.at_most(100)

METHODS = {
    method.name: method
    for method in (
        Method("auto", "The best search and bounds for this shop.", "solver.auto:auto", ANY_SHOP),
        Method(
            "dispatch",
            "As by hand: most urgent first, fill the oven.",
            "solver.search.general:dispatch_plan",
            ANY_SHOP,
        ),
        Method(
            "price-and-branch",
            "Column generation, then an integer model of its columns (Alfieri et al., Keshavarz).",
            "solver.published.price_and_branch:price_and_branch",
            PATHS,
        ),
        Method(
            "price-and-branch-exact",
            "The same with exact pricing alone (Alfieri et al.).",
            "solver.published.price_and_branch:with_exact_pricing_only",
            PATHS,
        ),
        Method(
            "ma-vns",
            "A memetic algorithm with variable neighbourhood search.",
            "solver.published.ma_vns:ma_vns",
            {"earliness-tardiness": JUST_IN_TIME},
        ),
        Method(
            "parallel-machines",
            "First-fit batches, and the parallel-machine bound (Uzsoy).",
            "solver.published.start:first_fit_start",
            PATHS,
        ),
        Method(
            "milp",
            "The papers' integer assignment models, for small shops.",
            "solver.published.milp:milp",
            {
                "total-completion": (*shape.COMPLETION_PATH, SMALL),
                "earliness-tardiness": (*shape.DUE_DATE_PATH, SMALL),
                "two-stage": (*shape.TWO_STAGE_LINE, shape.at_most(40)),
            },
        ),
        Method("exact", "A complete enumeration, for small shops.", "solver.exact.complete:exact", ENUMERABLE),
        Method(
            "samo",
            "Annealing in eleven directions (Wang and Chou).",
            "solver.published.samo:samo",
            {"makespan-tardiness": shape.PLAIN_OVEN},
        ),
        Method(
            "bbsp", "Batches that balance oven and station (Shi, Huang and Shi).", "solver.published.bbsp:bbsp", LINE
        ),
        Method(
            "hde", "Differential evolution from the BBSP plan (Shi, Huang and Shi).", "solver.published.hde:hde", LINE
        ),
    )
}


def methods_for(shop: Shop, objective: str) -> list[str]:
    """The names of the methods that can plan this shop for this objective."""
    shop, _ = prepared(shop, objective_named(objective))
    return [name for name, method in METHODS.items() if not method.refusal(shop, objective)]


def fitting_method(name: str, shop: Shop, objective: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method '{name}'; expected one of {', '.join(METHODS)}.")
    if reason := METHODS[name].refusal(shop, objective):
        raise InputError(f"The method {name} {reason}.")
    return METHODS[name]
