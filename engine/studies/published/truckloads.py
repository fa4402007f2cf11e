"""Yang, Jaillet and Mahmassani, Transportation Science, 2004."""

from collections.abc import Iterator
from itertools import islice

from engine.shift.state import ShiftState
from engine.studies.published.study import Column, Line, Study
from engine.studies.runs import Measures

_WARM_UP_REQUESTS = 50
#: The side of the study's unit square.
_KM = 100

_POLICIES = ("append", "insert", "resequence", "reoptimize", "opportunity")
#: Each setting's overrides, and the cost of each policy.
_SETTINGS = {
    "alpha 1, beta 0.2, slack 2": ((), (0.213, 0.198, 0.199, 0.169, 0.166)),
    "alpha 0.2, beta 1, slack 2": (
        ("costs.km_empty=0.2", "demand.late_cost_per_km=0.01"),
        (0.061, 0.054, 0.054, 0.045, 0.043),
    ),
    "alpha 1, beta 0.2, slack 0.5": (
        ("demand.slack=[0, 100]",),
        (0.231, 0.224, 0.224, 0.203, 0.201),
    ),
}
#: In the first setting.
_REJECTED = (0.154, 0.097, 0.101, 0.092, 0.076)


def _lines() -> Iterator[Line]:
    for setting, (overrides, costs) in _SETTINGS.items():
        for policy, cost, rejected in zip(_POLICIES, costs, _REJECTED, strict=True):
            published = {"cost": cost} if overrides else {"cost": cost, "rejected": rejected}
            yield Line(setting, policy, overrides, published)
        yield Line(setting, "auto", overrides)


def _measure(state: ShiftState) -> Measures:
    """Empty driving is charged to the request that it leads to."""
    measured = dict(islice(state.requests.items(), _WARM_UP_REQUESTS, None))
    cost, rejected = 0.0, 0
    for halts in state.past.values():
        empty_km = 0.0
        for halt in halts:
            empty_km += 0.0 if halt.loaded else halt.km
            if halt.request is not None:
                cost += state.scenario.costs.km_empty * empty_km * (halt.request in measured)
                empty_km = 0.0
        cost += state.scenario.costs.km_empty * empty_km
    for record in measured.values():
        request = record.request
        if record.dropped_off is None:
            cost += request.revenue or 0.0
            rejected += 1
        elif request.due is not None:
            cost += (request.late_cost or 0.0) * max(0.0, record.dropped_off - request.due)
    return {"cost": cost / _KM / len(measured), "rejected": rejected / len(measured)}


TRUCKLOADS = Study(
    "truckloads",
    "Ten trucks that may reject loads (Yang, Jaillet and Mahmassani, 2004)",
    tuple(_lines()),
    {"cost": Column("Cost a request", 4), "rejected": Column("Rejected", 3)},
    _measure,
    lambda requests: (f"demand.count={_WARM_UP_REQUESTS + requests}",),
    runs=10,
    requests=1000,
)
