"""Any case, as circuits through its stops with times, loads and lateness as variables.

The model is a relaxation, exact but for rounding and rush hours, so its bound holds. Each plan that
it finds is judged by the evaluator, and cut off if it was overrated. Rush hours are left to those
cuts because piecewise legs in the model make CP-SAT slower still.
"""

import math

from ortools.sat.python import cp_model

from engine.routing.exact.budget import Budget
from engine.routing.exact.cargo import Cargo
from engine.routing.exact.case import NEGLIGIBLE, Case, Routes
from engine.routing.exact.times import Times
from engine.routing.exact.tours import Tours
from engine.routing.kernels.walk import MUST_SERVE

#: What CP-SAT may lose in making the costs whole numbers.
_SCALING = 1e-5
#: CP-SAT can crawl, bettering the times of one plan tick by tick. So many finds of it stop that.
_CRAWL = 8


class _Finds(cp_model.CpSolverSolutionCallback):
    """Keeps every plan on the way, as the last one need not be the best in truth."""

    def __init__(self, tours: Tours) -> None:
        super().__init__()
        self._tours = tours
        self.plans: list[Routes] = []

    def on_solution_callback(self) -> None:
        self.plans.append(self._tours.routes_in(self))
        if self.crawls:
            self.stop_search()

    @property
    def crawls(self) -> bool:
        return bool(self.plans) and self.plans[-_CRAWL:].count(self.plans[-1]) == _CRAWL


class _Circuits:
    def __init__(self, case: Case, budget: Budget) -> None:
        self._case, self._budget = case, budget
        self._tours = Tours(case)
        self._rounding = Times(self._tours, Cargo(self._tours)).rounding + _SCALING
        self._model = self._tours.model
        self.best = case.appended()

    def serve_most(self) -> bool:
        """Both aims return whether they were reached."""
        case, served = self._case, self._tours.served
        unserved = sum(1 - served[j] for j, prize in case.prizes.items() if prize == MUST_SERVE)
        self._model.minimize(unserved)
        bound = 0.0
        while case.score(self.best).unserved > bound + 0.5:
            if (found := self._run()) is None:
                return False
            bound = found[0]
        self._model.add(unserved <= case.score(self.best).unserved)
        return True

    def cost_least(self) -> bool:
        case, tours = self._case, self._tours
        forgone = [p * (1 - tours.served[job]) for job, p in case.prizes.items() if p < MUST_SERVE]
        self._model.minimize(cp_model.LinearExpr.sum(tours.costs + forgone))
        while found := self._run():
            bound, routes = found
            cost = case.score(self.best).cost
            if cost <= bound + self._rounding + 2 * NEGLIGIBLE * abs(cost):
                return True
            self._forbid(routes)
        return False

    def _run(self) -> tuple[float, Routes] | None:
        """A bound, and a plan that has been judged; `None` if the time is up."""
        if not self._budget.left:
            return None
        self._tours.hint(self.best)
        solver, finds = self._budget.solver(), _Finds(self._tours)
        status = solver.solve(self._model, finds)
        self._budget.charge(solver)
        for routes in finds.plans:
            self.best = self._case.better(self.best, routes)
            for vehicle, nodes in routes.items():
                if self._case.price(vehicle, nodes) == math.inf:
                    self._forbid({vehicle: nodes})
        if status == cp_model.INFEASIBLE:  # Every plan has been judged and cut off.
            return math.inf, {}
        if status != cp_model.OPTIMAL and finds.crawls:
            return solver.best_objective_bound, finds.plans[-1]
        if status != cp_model.OPTIMAL:
            return None
        routes = self._tours.routes_in(solver)
        self.best = self._case.better(self.best, routes)
        return solver.objective_value, routes

    def _forbid(self, routes: Routes) -> None:
        arcs = (arc for route in routes.items() for arc in self._tours.arcs_of(*route))
        self._model.add_bool_or([~arc for arc in arcs])


def solve(case: Case, budget: Budget) -> tuple[Routes, bool]:
    circuits = _Circuits(case, budget)
    proven = circuits.serve_most() and circuits.cost_least()
    return circuits.best, proven
