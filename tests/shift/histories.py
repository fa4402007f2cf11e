"""Histories small enough to check by hand."""

from msgspec.structs import replace

from engine.model.history import DAY, Band, Drift, History
from tests.shift.bench import trip


def steady_history(low=0.0, mean=2.0, high=5.0, **others):
    """Every stop drifts alike, whenever it is planned and however far ahead."""
    bands = (Band(DAY, (Drift(0.0, low, mean, high),)),)
    return History(simulated=1, held=0.8, pickups=bands, dropoffs=bands, **others)


def rich_history(days=1.0, **others):
    """From minute 2 to 21, a short trip from 0 that pays 100 comes each minute, and cannot wait."""
    demand = tuple(
        trip("", 0, 1, received=float(at), latest=at + 2.0, revenue=100.0) for at in range(2, 22)
    )
    return replace(steady_history(**others), demand=demand, days=days)


def with_history(scenario, history, **settings):
    return replace(scenario, history=history, dispatch=replace(scenario.dispatch, **settings))
