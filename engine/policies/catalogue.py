"""The policies by name. Light to import: a policy's module is loaded when it is chosen."""

from importlib import import_module
from typing import TYPE_CHECKING

from engine.model import InputError

if TYPE_CHECKING:
    from engine.policies.base import Policy

#: `earliest-finish` is the class `EarliestFinish` in `earliest_finish.py`, and so on.
DESCRIPTIONS = {
    "auto": "Cheapest insertion, re-optimised as the day goes, with idle vehicles kept near demand",
    "nearest": "The closest idle vehicle; with none idle, requests queue in order",
    "append": "The vehicle that can add it most cheaply after all its other work",
    "insert": "The cheapest place anywhere in any vehicle's route",
    "resequence": "The vehicle that gains most once all its stops are put in the best order",
    "reoptimize": "Plans the whole fleet's waiting work again for each request",
    "opportunity": "Plans the whole fleet again, and avoids leaving vehicles in remote places",
    "earliest-finish": "Ride pooling: the vehicle that would finish all its work soonest",
    "blend": "Ride pooling: weighs added driving time against added passenger time",
    "reserve": "Cheapest insertion, keeping part of the fleet for the highest priority",
    "batch": "Meals: every few minutes, bundles each restaurant's orders and matches couriers",
}


def check_policy(name: str) -> None:
    if name not in DESCRIPTIONS:
        raise InputError(f'There is no policy "{name}"; choose one of {", ".join(DESCRIPTIONS)}')


def policy_class(name: str) -> type["Policy"]:
    check_policy(name)
    module = import_module(f"engine.policies.{name.replace('-', '_')}")
    return getattr(module, name.title().replace("-", ""))
