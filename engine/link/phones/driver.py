"""The driver's page, what it shows and its taps."""

import asyncio
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, Field

from engine.link.access import DriversVehicle, TheGateway, gateway_of, vehicle_of
from engine.link.phones.pages import page
from engine.link.phones.stops import plan_of
from engine.model import StopKind
from engine.shift.commands.phones import TakeTap
from engine.shift.events import Button, Tap
from engine.shift.views.units import Units
from engine.shift.views.wording import Wording

router = APIRouter(include_in_schema=False)

_OLDEST_MINUTES = 7 * 24 * 60


class SentTap(BaseModel):
    id: Annotated[str, Field(pattern=r"^[A-Za-z0-9_-]{8,64}$")]
    button: Button
    #: Seconds since the tap. Unlike a time of day, that is right on a phone whose clock is wrong.
    age: Annotated[float, Field(allow_inf_nan=False)] = 0.0
    request: Annotated[str, Field(max_length=1000)] | None = None
    kind: Literal["pickup", "dropoff"] | None = None
    attempt: Annotated[int, Field(ge=0, le=1000)] = 0
    receiver: Annotated[str, Field(max_length=200)] = ""
    reason: Annotated[str, Field(max_length=1000)] = ""

    def as_of(self, now: float) -> Tap:
        when = now - min(max(self.age / 60, 0.0), _OLDEST_MINUTES)
        stop = self.request, None if self.kind is None else StopKind(self.kind), self.attempt
        return Tap(self.id, self.button, when, *stop, self.receiver.strip(), self.reason.strip())


@router.get("/d/{token}")
async def show_page(request: Request) -> Response:
    return page("driver.html", request, vehicle_of)


@router.get("/d/{token}/plan", response_model=None)
async def show_plan(request: Request, vehicle: DriversVehicle) -> dict[str, Any]:
    # On another thread, as naming places for the first time has to read the map.
    snapshot = gateway_of(request).snapshot
    return await asyncio.to_thread(plan_of, snapshot, vehicle, _words(request))


@router.post("/d/{token}/taps", response_model=None)
async def take_tap(
    request: Request, gateway: TheGateway, vehicle: DriversVehicle, tap: SentTap
) -> dict[str, Any]:
    """Answers with the plan, once the tap is on disk."""
    snapshot = gateway.snapshot
    if tap.id not in snapshot.state.vehicles[vehicle].taps:
        await gateway.send(TakeTap(vehicle, tap.as_of(snapshot.now)))
    return await show_plan(request, vehicle)


def _words(request: Request) -> Wording:
    """Kept, as it remembers the names of places."""
    shared, session = request.app.state, gateway_of(request).session
    if session.travel is None or not hasattr(shared, "drivers_words"):
        words = Wording(session.snapshot.state.scenario, session.travel, Units.KILOMETRES)
        if session.travel is None:
            return words
        shared.drivers_words = words
    kept: Wording = shared.drivers_words
    return kept
