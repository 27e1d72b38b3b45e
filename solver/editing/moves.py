"""Changes to a plan by hand. Each gives the re-timed result, or raises `InputError` with the rule it breaks."""

from dataclasses import replace

from solver.checking import broken_load
from solver.compiled import Problem
from solver.editing.pins import only_rules_plans_out, unpinned, with_pins
from solver.editing.scoring import scored
from solver.model import OBJECTIVES, Result, Shop
from solver.search import best_timing
from solver.tables import TOLERANCE, Batch, Fault, InputError, Plan

Sequences = dict[str, list[Batch]]  # each oven's batches in order; their times are only wishes


def move_lot(result: Result, plan: Plan, lot: str, target: Batch) -> Result:
    """The lot leaves its batch and joins the target."""
    _refuse_pins(result.shop, plan, plan.batch_of[lot], target)
    sequences = _without(plan, (lot,))
    sequences[target.oven] = [
        replace(batch, lots=(*batch.lots, lot)) if batch.end == target.end else batch
        for batch in sequences[target.oven]
    ]
    return _retimed_result(result, plan, sequences)


def move_lots(result: Result, plan: Plan, lots: tuple[str, ...], oven: str, after: Batch | None) -> Result:
    """Lots of one batch, or all of them, become a batch on this oven: after another, or first."""
    source = plan.batch_of[lots[0]]
    _refuse_pins(result.shop, plan, source)
    sequences = _without(plan, lots)
    sequence = sequences.setdefault(oven, [])
    place = sum(batch.end <= after.end for batch in sequence) if after else 0
    wished_end = min(source.end, sequence[place].start) if place < len(sequence) else source.end
    sequence.insert(place, Batch(oven, wished_end, wished_end, lots))
    return _retimed_result(result, plan, sequences)


def pin(result: Result, plan: Plan, batch: Batch) -> Result:
    """Fixes the batch where it is. The bounds are kept only if the pin allows no plan that was forbidden before."""
    bounds = result.bounds if only_rules_plans_out(result.shop, batch) else None
    return scored(with_pins(result.shop, plan, [batch]), result.objective, plan, bounds)


def unpin(result: Result, plan: Plan, batch: Batch) -> Result:
    """Frees the batch. That allows new plans, so the result's bounds are dropped."""
    return scored(unpinned(result.shop, batch.lots), result.objective, plan)


def retimed(shop: Shop, objective: str, plan: Plan, sequences: Sequences) -> Plan:
    """These batches, in their order, under the shared timing rule. Raises `InputError` if one breaks a rule.

    The batches that are just as in `plan` keep their order on the station.
    """
    problem = Problem(shop, OBJECTIVES[objective])
    batches = tuple(batch for sequence in sequences.values() for batch in _spaced(shop, sequence))
    if not problem.lots:  # all are pinned, so there is nothing to time
        return problem.plan(problem.timetable(plan))
    unchanged_lots = {name for batch in set(batches) & set(plan.batches) for name in batch.lots}
    finishing = tuple(step for step in plan.finishing if step.lot in unchanged_lots)
    timed = best_timing(problem, problem.timetable(Plan(batches, finishing)))
    if timed is None:
        # `_spaced` has checked each batch's load, which leaves the station's rule.
        raise InputError("The station could not take all lots of one batch in a row within their Max wait.")
    return problem.plan(timed)


def _retimed_result(result: Result, plan: Plan, sequences: Sequences) -> Result:
    return scored(result.shop, result.objective, retimed(result.shop, result.objective, plan, sequences), result.bounds)


def _refuse_pins(shop: Shop, plan: Plan, *batches: Batch) -> None:
    for batch in batches:
        if shop.lot[batch.lots[0]].pinned:
            raise InputError(f"{plan.label[batch]} is pinned, so it stays exactly as it is.")


def _without(plan: Plan, lots: tuple[str, ...]) -> Sequences:
    """The plan's batches without these lots. A batch that is left empty is dropped."""
    sequences: Sequences = {oven: [] for oven in plan.by_oven}
    for oven, batches in plan.by_oven.items():
        for batch in batches:
            remaining = tuple(name for name in batch.lots if name not in lots)
            if remaining:
                sequences[oven].append(replace(batch, lots=remaining))
    return sequences


def _spaced(shop: Shop, sequence: list[Batch]) -> list[Batch]:
    """Gives each batch its length and keeps them in order, as near to their wished ends as pins allow."""
    spaced: list[Batch] = []
    for batch in sequence:
        length = shop.batch_length(batch.oven, batch.lots)
        if shop.lot[batch.lots[0]].pinned:
            _close_up(shop, spaced, batch)
        else:
            end = max(batch.end, (spaced[-1].end if spaced else shop.now) + length)
            batch = replace(batch, start=end - length, end=end)
        if faults := [*broken_load(shop, shop.oven[batch.oven], batch)]:
            raise InputError(Fault(f"The batch on {batch.oven} {fault}.") for fault in faults)
        spaced.append(batch)
    return spaced


def _close_up(shop: Shop, spaced: list[Batch], pinned: Batch) -> None:
    """Moves the batches before a pinned one earlier, until they leave it room."""
    limit = pinned.start
    for place in reversed(range(len(spaced))):
        batch = spaced[place]
        if batch.end <= limit + TOLERANCE:
            return
        limit = batch.start - (batch.end - limit)
        if shop.lot[batch.lots[0]].pinned or limit < shop.now - TOLERANCE:
            raise InputError(f"There is no room before the batch pinned on {pinned.oven} at {shop.when(pinned.start)}.")
        spaced[place] = replace(batch, start=limit, end=limit + batch.end - batch.start)
