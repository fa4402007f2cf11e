"""From min-ΔST, at weight 0, to min-ΔRD in Hyytiä, Häme, Penttinen and Sulonen (2010)."""

from engine.model import Costs, Scenario
from engine.policies.pooling import Pooling
from engine.routing.objective import Objective


class Blend(Pooling):
    @staticmethod
    def objective(scenario: Scenario) -> Objective:
        weight = scenario.dispatch.weight
        costs = Costs(km_empty=0.0, km_loaded=0.0, customer_minute=1 - weight)
        return Objective(costs, finish_minute=weight, in_money=False)
