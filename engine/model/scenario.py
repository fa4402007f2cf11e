"""Everything that a shift starts from."""

from datetime import datetime

from msgspec import Struct

from engine.model.calendar import Calendar
from engine.model.carrier import Carrier
from engine.model.history import History
from engine.model.hub import Hub
from engine.model.request import Request
from engine.model.settings import Costs, DispatchSettings, TravelSettings, Zone
from engine.model.tariff import Tariff
from engine.model.vehicle import Vehicle


class Scenario(Struct, frozen=True):
    name: str
    travel: TravelSettings
    vehicles: tuple[Vehicle, ...] = ()
    requests: tuple[Request, ...] = ()
    costs: Costs = Costs()
    dispatch: DispatchSettings = DispatchSettings()
    zones: tuple[Zone, ...] = ()
    #: Local time of minute 0.
    start: datetime | None = None
    timezone: str | None = None
    #: The sign shown beside amounts of money.
    currency: str = ""
    tariff: Tariff | None = None
    hubs: tuple[Hub, ...] = ()
    carriers: tuple[Carrier, ...] = ()
    #: At each stop of a call, an imported sheet or an order that gives none of its own.
    service_minutes: float = 0.0
    #: What has been learnt from past shifts.
    history: History | None = None

    @property
    def calendar(self) -> Calendar:
        return Calendar(self.start, self.timezone)
