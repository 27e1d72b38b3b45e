"""An OR-Tools CP-SAT model of any shop without pins, whose numbers are whole. It runs in a process of its own.

Each lot may lead a batch, which lots of its recipe join that are no longer. That fixes each batch's length and
leaves no symmetry between batches. The search gets the dispatch plan as a hint.
"""

from collections.abc import Callable
from typing import Any

from ortools.sat.python import cp_model

from solver import Batch, Finishing, Plan, Shop

Found = Callable[[Plan], None]


class Model:
    def __init__(self, shop: Shop, objective: str, hint: Plan) -> None:
        self.shop, self.objective, self.model = shop, objective, cp_model.CpModel()
        self.lots = sorted(shop.lots, key=lambda lot: -lot.oven_time)
        last = max([batch.end for batch in hint.batches] + [step.end for step in hint.finishing])
        self.horizon = int(1.3 * max(last, *(lot.due or 0 for lot in self.lots)) + self.lots[0].oven_time)
        self._batches()
        for oven in shop.ovens:
            self._sequence(oven)
        self._goal()
        self._hint(hint)

    def solve(self, seconds: float, workers: int, found: Found) -> float:
        """Returns the bound."""
        solver, decode = cp_model.CpSolver(), self._plan
        solver.parameters.max_time_in_seconds, solver.parameters.num_workers = max(0.1, seconds), workers
        solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0  # they take seconds here
        solver.parameters.max_presolve_iterations = 1

        class Listener(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                found(decode(self.value))

        solver.solve(self.model, Listener())
        return solver.best_objective_bound

    def _moment(self, earliest: float = 0) -> Any:
        return self.model.new_int_var(max(0, int(earliest)), self.horizon, "")

    def _batches(self) -> None:
        model, lots, shop = self.model, self.lots, self.shop
        self.start = [self._moment(lot.release) for lot in lots]
        self.out = [self._moment(lot.release + lot.oven_time) for lot in lots]
        self.joins = {
            (j, b): model.new_bool_var("")
            for j, lot in enumerate(lots)
            for b, leader in enumerate(lots[: j + 1])
            if lot.recipe == leader.recipe and leader.oven_time <= (lot.max_oven_time or leader.oven_time)
        }
        self.runs = {
            (b, oven.name): model.new_bool_var("")
            for b, lot in enumerate(lots)
            for oven in shop.ovens
            if lot.may_use(oven.name) and lot.size <= oven.capacity
        }
        for b, lot in enumerate(lots):
            ovens = [(oven, self.runs[b, oven.name]) for oven in shop.ovens if (b, oven.name) in self.runs]
            members = [j for j in range(b, len(lots)) if (j, b) in self.joins]
            model.add_exactly_one(self.joins[b, other] for other in range(b + 1) if (b, other) in self.joins)
            model.add(sum(runs for _, runs in ovens) == self.joins[b, b])
            room = sum(int(oven.capacity) * runs for oven, runs in ovens)
            model.add(sum(int(lots[j].size) * self.joins[j, b] for j in members) <= room)
            length = int(lot.oven_time) + sum(int(oven.load_time) * runs for oven, runs in ovens)
            model.add(self.out[b] == self.start[b] + length).only_enforce_if(self.joins[b, b])
            for j in members[1:]:
                model.add(self.out[j] == self.out[b]).only_enforce_if(self.joins[j, b])
                model.add(self.start[b] >= int(lots[j].release)).only_enforce_if(self.joins[j, b])
                for oven, runs in ovens:
                    if not lots[j].may_use(oven.name):
                        model.add_implication(self.joins[j, b], ~runs)

    def _sequence(self, oven: Any) -> None:
        model, shop, lots = self.model, self.shop, self.lots
        here = {b: runs for (b, name), runs in self.runs.items() if name == oven.name}
        stops = [(-1, oven.available_from), *((s.start, s.end) for s in shop.downtime if s.oven == oven.name)]
        blocks, free = [], -1
        for start, end in sorted(stops):
            if end > (start := max(start, free)):
                blocks.append(model.new_fixed_size_interval_var(int(start), int(end - start), ""))
                free = end
        longest = int(max((row.time for row in shop.changeovers), default=0))
        changes = {b: model.new_int_var(0, longest, "") for b in here}
        for b, runs in here.items():
            length = int(lots[b].oven_time + oven.load_time)
            begin = self._moment() if longest else self.start[b]
            blocks.append(model.new_optional_interval_var(begin, changes[b] + length, self.start[b] + length, runs, ""))
        model.add_no_overlap(blocks)
        if longest:
            arcs = [(0, 0, model.new_bool_var(""))]
            for b, runs in here.items():
                arcs += [(b + 1, b + 1, ~runs), (b + 1, 0, model.new_bool_var(""))]
                for a in (-1, *(a for a in here if a != b)):
                    follows = model.new_bool_var("")
                    arcs.append((a + 1, b + 1, follows))
                    change = int(shop.changeover(lots[a].recipe if a >= 0 else oven.current_recipe, lots[b].recipe))
                    model.add(changes[b] == change).only_enforce_if(follows)
                    if a >= 0:
                        model.add(self.start[b] >= self.out[a] + change).only_enforce_if(follows)
            model.add_circuit(arcs)

    def _goal(self) -> None:
        model, pairs, self.turns = self.model, [*zip(self.lots, self.out, strict=True)], {}
        if self.objective in ("makespan", "two-stage"):
            span, station = self._moment(), []
            for lot, out in pairs:
                model.add(span >= out)
                if self.objective == "two-stage" and lot.finishing_time:
                    turn = self.turns[lot.name] = self._moment()
                    model.add_linear_constraint(
                        turn - out, 0, int(self.horizon if lot.max_wait is None else lot.max_wait)
                    )
                    model.add(span >= turn + int(lot.finishing_time))
                    station.append(model.new_fixed_size_interval_var(turn, int(lot.finishing_time), ""))
            model.add_no_overlap(station)
            model.minimize(span)
            return
        costs = []
        for lot, out in pairs:
            due = 0 if self.objective == "total-completion" else int(lot.due or 0)
            early = int(lot.early_weight) if self.objective == "earliness-tardiness" else 0
            costs.append(model.new_int_var(0, self.horizon * int(max(lot.weight, early)), ""))
            model.add_max_equality(costs[-1], [int(lot.weight) * (out - due), early * (due - out)])
        model.minimize(sum(costs))

    def _hint(self, plan: Plan) -> None:
        """Completed by a solve with the plan fixed, as a partial hint is often lost."""
        index = {lot.name: j for j, lot in enumerate(self.lots)}
        fixed = self.model.clone()
        for batch in plan.batches:
            leader = min(index[name] for name in batch.lots)
            fixed.add(self.start[leader] == round(batch.start))
            fixed.add_bool_and(
                [self.runs[leader, batch.oven], *(self.joins[index[name], leader] for name in batch.lots)]
            )
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds, solver.parameters.stop_after_first_solution = 10, True
        if solver.solve(fixed) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            for number, value in enumerate(solver.response_proto.solution):
                self.model.add_hint(self.model.get_int_var_from_proto_index(number), value)

    def _plan(self, value: Callable[[Any], int]) -> Plan:
        lots, members = self.lots, [pair for pair, joins in self.joins.items() if value(joins)]
        batches = [
            Batch(oven, value(self.start[b]), value(self.out[b]), tuple(lots[j].name for j, at in members if at == b))
            for (b, oven), runs in self.runs.items()
            if value(runs)
        ]
        starts = {name: value(turn) for name, turn in self.turns.items()}
        steps = [Finishing(name, start, start + self.shop.lot[name].finishing_time) for name, start in starts.items()]
        return Plan(tuple(batches), tuple(steps))
