"""The shift as a whole: its mode, its conditions and its end."""

from engine.model import Costs, DispatchSettings, Place, Zone
from engine.model.history import History
from engine.shift.commands.base import Command
from engine.shift.events import Mode


class EndShift(Command, frozen=True):
    """For good. `engine.shift.carrying_over.tomorrow` carries over what is unfinished."""


class SetCosts(Command, frozen=True):
    costs: Costs


class SetHistory(Command, frozen=True):
    history: History


class SetMode(Command, frozen=True):
    mode: Mode


class SetDispatch(Command, frozen=True):
    """Change the policy or its settings."""

    dispatch: DispatchSettings


class SetTraffic(Command, frozen=True):
    """0.5 halves all speeds from now on, and 1 restores them."""

    speed: float


class CloseStreets(Command, frozen=True):
    """Close just these stretches of street, each given by a point on it, and open all others."""

    streets: tuple[Place, ...]


class SetZones(Command, frozen=True):
    zones: tuple[Zone, ...]
    vehicle_zones: dict[str, tuple[str, ...]]


class ApplyProposal(Command, frozen=True):
    """Adopt as much of `Snapshot.proposal` as the fleet has not overtaken; refused if none."""
