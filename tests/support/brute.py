"""Every plan of a tiny shop, by the letter of the rules. Times must be whole numbers."""

from bisect import bisect
from functools import cache
from itertools import permutations, product

from solver.model.objectives import OBJECTIVES, prepared


def best_points(shop, objective):
    """The optimum, or the whole front, as tuples of the objective's measures."""
    shop = prepared(shop, OBJECTIVES[objective])[0]
    if objective == "two-stage":
        return [(_two_stage(shop),)]
    timings, found = _timer(shop, objective), set()
    for rows in _sequences(shop):
        fronts = [timings(oven, row) for oven, row in zip(shop.ovens, rows, strict=True) if row]
        found |= {(max(end for end, _ in choice), sum(cost for _, cost in choice)) for choice in product(*fronts)}
    front = _front(found)
    if objective == "makespan-tardiness":
        return front
    return [(front[0][0],)] if objective == "makespan" else [(front[-1][1],)]


def optimum(shop, objective):
    return best_points(shop, objective)[0][0]


def least_cost_of_order(shop, objective, oven, row):
    """With the best idle time, for one oven's batches of lot names."""
    return _timer(shop, objective)(oven, tuple(row))[-1][1]


def partitions(items):
    if not items:
        yield []
        return
    for rest in partitions(items[1:]):
        yield [(items[0],), *rest]
        for index, group in enumerate(rest):
            yield [*rest[:index], (items[0], *group), *rest[index + 1 :]]


def _front(pairs):
    front = []
    for end, cost in sorted(pairs):
        if not front or cost < front[-1][1]:
            front.append((end, cost))
    return front


def _sequences(shop):
    for groups in partitions([lot.name for lot in shop.lots if not lot.pinned]):
        groups += [pin.lots for pin in shop.pins]
        for homes in product(*([oven for oven in shop.ovens if fits(shop, oven, group)] for group in groups)):
            shares = [[g for g, home in zip(groups, homes, strict=True) if home is oven] for oven in shop.ovens]
            yield from product(*map(permutations, shares))


def fits(shop, oven, names):
    lots = [shop.lot[name] for name in names]
    longest = max(lot.oven_time for lot in lots)
    return (
        len({lot.recipe for lot in lots}) == 1
        and sum(lot.size for lot in lots) <= oven.capacity
        and all(lot.may_use(oven.name) and lot.fixed_oven in (None, oven.name) for lot in lots)
        and all(longest <= (lot.max_oven_time or longest) for lot in lots)
    )


def _horizon(shop):
    moments = [m for lot in shop.lots for m in (lot.release, lot.due or 0, lot.fixed_start or 0)]
    moments += [stop.end for stop in shop.downtime] + [oven.available_from for oven in shop.ovens] + [shop.now]
    added = max(oven.load_time for oven in shop.ovens) + max((row.time for row in shop.changeovers), default=0)
    return int(max(moments) + sum(lot.oven_time + lot.finishing_time + added for lot in shop.lots))


def _free_by(shop, oven, before, names, start):
    """When the batch before must have ended for this one to start then; None if it cannot."""
    lots = [shop.lot[name] for name in names]
    if lots[0].pinned and (start != lots[0].fixed_start or start < shop.now):
        return start if start == lots[0].fixed_start else None
    begins, end = start - shop.changeover(before, lots[0].recipe), start + shop.batch_length(oven.name, names)
    may = (
        start >= max(0, *(lot.release for lot in lots))
        and begins >= oven.available_from
        and (lots[0].pinned or shop.replan_from is None or begins >= shop.replan_from)
        and all(stop.oven != oven.name or end <= stop.start or begins >= stop.end for stop in shop.downtime)
    )
    return begins if may else None


def _slots(shop, objective):
    starts = range(int(min([0] + [pin.start for pin in shop.pins])), _horizon(shop) + 1)

    @cache
    def slots(oven, before, names):
        """Every way to run the batch after that recipe, as (the oven must be free by, out, cost)."""
        length = shop.batch_length(oven.name, names)
        ways = ((_free_by(shop, oven, before, names, start), start + length) for start in starts)
        return [(by, out, sum(_cost(shop.lot[n], out, objective) for n in names)) for by, out in ways if by is not None]

    return lambda oven, row: slots(oven, shop.lot[row[-2][0]].recipe if row[1:] else oven.current_recipe, row[-1])


def _cost(lot, out, objective):
    if objective == "total-completion":
        return lot.weight * out
    if lot.due is None or objective == "makespan":
        return 0
    early = lot.early_weight * max(0, lot.due - out) if objective == "earliness-tardiness" else 0
    return early + lot.weight * max(0, out - lot.due)


def _timer(shop, objective):
    slots = _slots(shop, objective)

    @cache
    def timings(oven, row):
        """The least cost for each end of the last batch, where a later end is cheaper."""
        if not row:
            return [(-1000, 0)]
        before = timings(oven, row[:-1])
        ends = [end for end, _ in before]
        return _front((out, before[k - 1][1] + cost) for by, out, cost in slots(oven, row) if (k := bisect(ends, by)))

    return timings


def _two_stage(shop):
    slots = _slots(shop, "makespan")
    orders = [*permutations(lot for lot in shop.lots if lot.finishing_time and lot.fixed_finishing is None)]
    return min(_two_stage_in_order(shop, slots, rows, order) for rows in _sequences(shop) for order in orders)


def _two_stage_in_order(shop, slots, rows, order):
    """Everything as early as it can be; a batch whose lot waits too long is put later, until none does."""
    least_out = {lot.name: -1000 for lot in shop.lots}
    done = [lot.fixed_finishing + lot.finishing_time for lot in shop.lots if lot.fixed_finishing is not None]
    for _ in range(_horizon(shop) * len(shop.lots)):
        out = {}
        for oven, row in zip(shop.ovens, rows, strict=True):
            end = -1000
            for index, names in enumerate(row, 1):
                least = max(least_out[name] for name in names)
                end = next((later for by, later, _ in slots(oven, row[:index]) if by >= end and later >= least), None)
                if end is None:
                    return float("inf")
                out |= dict.fromkeys(names, end)
        free, settled = max([shop.now, *done]), True
        for lot in order:
            free = max(free, out[lot.name])
            if lot.max_wait is not None and free - out[lot.name] > lot.max_wait:
                least_out[lot.name], settled = free - lot.max_wait, False
            free += lot.finishing_time
        if settled:
            return max(free, *out.values())
    return float("inf")
