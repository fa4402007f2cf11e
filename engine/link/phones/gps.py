"""Positions. The apps send a fix again until they get a 2xx, and hold back all later ones."""

import asyncio
from contextlib import suppress

from fastapi import APIRouter, Request, Response

from engine.link.access import gateway_of, vehicle_of
from engine.link.gateway import Gateway
from engine.link.phones.fixes import read_message
from engine.link.refusals import Refusal
from engine.model import FleetdeskError
from engine.shift.commands.phones import GpsFix, Locate
from engine.shift.gps import is_tracked

router = APIRouter(include_in_schema=False)

_BATCH_SECONDS = 0.5
_LARGEST_BATCH = 500
#: With more waiting for the engine, the phones are told to keep theirs.
_MOST_WAITING = 10_000
_OLDEST_MINUTES = 24 * 60


class _Batches:
    """Hands fixes to the engine together, one batch at a time."""

    def __init__(self, gateway: Gateway) -> None:
        self._gateway = gateway
        self._waiting: list[GpsFix] = []
        self._sender: asyncio.Task[None] | None = None

    def add(self, fixes: list[GpsFix]) -> None:
        snapshot = self._gateway.snapshot
        if len(self._waiting) >= _MOST_WAITING or snapshot.failure or snapshot.log_trouble:
            raise Refusal(503, "The desk cannot take positions just now.")
        self._waiting += fixes
        if self._sender is None or self._sender.done():
            self._sender = asyncio.create_task(self._send())

    async def _send(self) -> None:
        while self._waiting:
            if len(self._waiting) < _LARGEST_BATCH:
                await asyncio.sleep(_BATCH_SECONDS)
            batch, self._waiting = self._waiting[:_LARGEST_BATCH], self._waiting[_LARGEST_BATCH:]
            with suppress(FleetdeskError):  # The shift has ended, or the desk shows the trouble.
                await self._gateway.send(Locate(tuple(batch)))


def _batches_of(request: Request) -> _Batches:
    shared = request.app.state
    if not hasattr(shared, "gps_batches"):
        shared.gps_batches = _Batches(gateway_of(request))
    batches: _Batches = shared.gps_batches
    return batches


async def take_fixes(request: Request) -> Response:
    """A fix that is of no use gets a 200 as well. The body says so, for whoever tries by hand."""
    message = read_message(request.url.query, await request.body())
    vehicle = vehicle_of(request, request.path_params.get("token") or message.device)
    snapshot = gateway_of(request).snapshot
    state, now = snapshot.state, snapshot.now
    if state.epoch is None or state.ended or not is_tracked(state):
        return Response("Ignored: this shift takes no positions\n", media_type="text/plain")
    fixes = []
    for seconds, lat, lon, accuracy in message.readings:
        when = now if seconds is None else (seconds - state.epoch) / 60
        if abs(when - now) <= _OLDEST_MINUTES:
            fixes.append(GpsFix(vehicle, round(when, 4), lat, lon, accuracy))
    if not fixes:
        return Response("Ignored: no usable position and time\n", media_type="text/plain")
    _batches_of(request).add(fixes)
    return Response()


# Plain routes, as FastAPI's own would cost more than all the rest of a fix.
router.add_route("/gps", take_fixes, ["GET", "POST"], include_in_schema=False)
router.add_route("/d/{token}", take_fixes, ["POST"], include_in_schema=False)
