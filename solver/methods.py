"""The table of methods, and the shops and objectives that each takes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from solver.model.faults import InputError
from solver.model.objectives import OBJECTIVES, objective_named, prepared
from solver.model.shop import Shop

# What the shop lacks for a method, as in "needs one oven; this shop has 4"; None if it has it.
Need = Callable[[Shop], str | None]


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
        return next((reason for need in self.needs[objective] if (reason := need(shop))), None)


ANY_SHOP: dict[str, tuple[Need, ...]] = dict.fromkeys(OBJECTIVES, ())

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
