"""Giving a request the revenue that the tariff says."""

import math

from msgspec.structs import replace

from engine.model import Request, Tariff
from engine.travel import Travel


def priced(request: Request, tariff: Tariff | None, travel: Travel) -> Request:
    """One that has a revenue keeps it, and a trip that cannot be driven gets none."""
    if tariff is None or request.revenue is not None:
        return request
    minutes, km = travel.leg(request.first.place, request.last.place)
    if math.isinf(minutes):
        return request
    return replace(request, revenue=tariff.price(request.account, float(km), float(minutes)))


def repriced(edit: Request, was: Request, tariff: Tariff | None, travel: Travel) -> Request:
    """A price that came from the tariff follows the edit."""
    by_tariff = priced(replace(was, revenue=None), tariff, travel).revenue
    return priced(
        replace(edit, revenue=None) if edit.revenue == by_tariff else edit, tariff, travel
    )
