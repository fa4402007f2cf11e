"""One solver on one file: timed once its input is ready and its code is loaded, then checked."""

import math
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.peers.instance import InvalidPlanError, check

OURS = "fleetdesk"


class Trial(NamedTuple):
    #: `OURS`, or the module of a peer.
    solver: str
    seconds: float
    path: Path
    read: Callable
    fewest_vehicles: bool
    seed: int


class Outcome(NamedTuple):
    seconds: float
    vehicles: float = math.inf
    cost: float = math.inf
    fault: str = ""


def measure(trial):
    instance = trial.read(trial.path)
    if trial.solver == OURS:
        run = _prepare_ours(trial, instance)
    else:
        run = import_module(f"tests.benchmarks.peers.with_{trial.solver}").prepare(instance)
    began = time.perf_counter()
    plan = run(trial.seconds)
    seconds = time.perf_counter() - began
    try:
        return Outcome(seconds, *check(instance, plan))
    except InvalidPlanError as error:
        return Outcome(seconds, fault=str(error))


def node_of(instance, kind, request):
    """An imported request is named by its pickup node."""
    return int(request) if kind == "pickup" else instance.pairs[int(request)]


def _prepare_ours(trial, instance):
    from msgspec.structs import replace

    from engine.formats.foreign import read_foreign
    from engine.studies.solve import solve

    scenario, _ = read_foreign(trial.path)
    if not trial.fewest_vehicles:
        fleet = tuple(replace(vehicle, fixed_cost=0.0) for vehicle in scenario.vehicles)
        scenario = replace(scenario, vehicles=fleet)
    solve(replace(scenario, requests=scenario.requests[:2]), seconds=0.01)
    import_module("engine.routing.exact.partition")

    def run(seconds):
        state = solve(scenario, seconds=seconds, threads=1, seed=trial.seed)
        return [
            [node_of(instance, halt.kind, halt.request) for halt in halts if halt.request]
            for halts in state.past.values()
        ]

    return run
