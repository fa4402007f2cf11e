"""min-RD in Hyytiä, Häme, Penttinen and Sulonen (2010)."""

import numpy as np

from engine.model import Costs, Scenario
from engine.policies.pooling import Pooling
from engine.routing.objective import Objective


class EarliestFinish(Pooling):
    @staticmethod
    def objective(scenario: Scenario) -> Objective:
        return Objective(Costs(km_empty=0.0, km_loaded=0.0), finish_minute=1.0, in_money=False)

    def offsets(self) -> np.ndarray:
        return self.planner.route_costs()
