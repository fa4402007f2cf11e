"""The frozen values that every layer speaks in."""

from engine.model.calendar import Calendar
from engine.model.carrier import Band, Carrier, Subcontract
from engine.model.errors import FleetdeskError, InputError, RoutingError, StorageError
from engine.model.hub import Hub
from engine.model.place import Place
from engine.model.request import Request, Status, Task
from engine.model.scenario import Scenario
from engine.model.settings import Costs, DispatchSettings, RushHour, TravelSettings, Zone
from engine.model.stop import PlannedStop, Route, Stop, StopKind, stops_of, task_of
from engine.model.tariff import Rates, Tariff
from engine.model.vehicle import Break, Vehicle

__all__ = [
    "Band",
    "Break",
    "Calendar",
    "Carrier",
    "Costs",
    "DispatchSettings",
    "FleetdeskError",
    "Hub",
    "InputError",
    "Place",
    "PlannedStop",
    "Rates",
    "Request",
    "Route",
    "RoutingError",
    "RushHour",
    "Scenario",
    "Status",
    "Stop",
    "StopKind",
    "StorageError",
    "Subcontract",
    "Tariff",
    "Task",
    "TravelSettings",
    "Vehicle",
    "Zone",
    "stops_of",
    "task_of",
]
