"""The standby posts of Terelius and Johansson.

The study's own gain, 10 to 23%, is not reproduced. The figures to meet are those of a separate
simulation of its description, with 200,000 requests.
"""

from collections.abc import Iterator
from itertools import islice
from statistics import fmean

from engine.shift.state import ShiftState
from engine.studies.published.study import Column, Line, Study
from engine.studies.runs import Measures

#: Also the time in which the posts are learnt.
_WARM_UP_REQUESTS = 300
#: The study's unit of time.
_MINUTES = 100
#: Requests in a unit of time: the mean wait staying put, that with posts, and a line's length.
_RATES = {1: (0.137, 0.057, 3), 4: (0.216, 0.127, 4), 6: (0.469, 0.366, 25)}


def _lines() -> Iterator[Line]:
    for rate, (staying, posted, length) in _RATES.items():
        for words, standby, wait in (("staying put", "false", staying), ("posts", "true", posted)):
            overrides = (f"demand.per_hour={rate * 60 / _MINUTES}", f"dispatch.standby={standby}")
            yield Line(f"rate {rate}", "nearest", overrides, {"wait": wait}, words, length)


def _measure(state: ShiftState) -> Measures:
    measured = islice(state.requests.values(), _WARM_UP_REQUESTS, None)
    waits = (r.picked_up - r.known_at for r in measured if r.picked_up is not None)
    return {"wait": fmean(waits) / _MINUTES}


CORRIDOR = Study(
    "corridor",
    "Five vehicles on a line, with and without standby posts (Terelius and Johansson)",
    tuple(_lines()),
    {"wait": Column("Mean wait", 3)},
    _measure,
    lambda requests: (f"demand.count={_WARM_UP_REQUESTS + requests}",),
    runs=4,
    requests=2000,
)
