"""Small cases with carriers, on the line of `tests.shift.bench`."""

from engine.model import Band, Carrier
from tests.shift.bench import line, trip, van

#: 10 a unit up to 10 units, and 6 beyond.
BULK = Carrier("Bulk", tariff=(Band(10, 10), Band(6)))
SWIFT = Carrier("Swift", per_job=8, per_km=1, phone="555 0100")


def three_orders(policy="insert", **terms):
    """Each has 5 units, and costs 45 on the one van that can reach it."""
    starts = {"a": 0, "b": 1000, "c": 2000}
    vans = [van(f"V{key}", x) for key, x in starts.items()]
    orders = [trip(key, x + 5, x + 45, load=5, **terms) for key, x in starts.items()]
    return line(vans, orders, policy, carriers=(BULK,), currency="€")
