"""The log as server-sent events. Each client reads at its own pace, so nothing queues up."""

import asyncio
import re
import time
from collections.abc import AsyncIterator
from typing import Annotated, get_args

from fastapi import APIRouter, Header, Query, Request, Response
from fastapi.responses import StreamingResponse

from engine.link import limits
from engine.link.access import OrdersGateway, bearer_of
from engine.link.api.description import answers
from engine.link.api.showing import cursor
from engine.link.gateway import Gateway
from engine.link.refusals import Refusal, bad_field
from engine.shift.events import AnyEvent
from engine.storage.log import ShiftLog

_EVENTS_AT_ONCE = 200
_POLL_SECONDS = 0.05
#: Proxies drop a connection that is silent for long.
_HEARTBEAT_SECONDS = 15
_CURSOR = r"^(?:([0-9a-f]{8})-)?([0-9]{1,12})$"
_KINDS = [kind.__name__ for kind in get_args(AnyEvent)]
_STREAM = {
    "description": "Each event has an `id` to resume from, and as `data` its JSON from the log",
    "content": {"text/event-stream": {}},
}

router = APIRouter(prefix="/api", tags=["Events"])


@router.get("/events", response_class=Response, responses={200: _STREAM, **answers({}, 409)})
async def follow_events(
    call: Request,
    gateway: OrdersGateway,
    after: Annotated[str, Query(pattern=_CURSOR, description="The last id seen")] = "0",
    last_event_id: Annotated[str, Header(description="Likewise; it comes first")] = "",
    kinds: Annotated[list[str], Query(alias="type", description="Only these types")] = [],  # noqa: B006
    follow: Annotated[bool, Query(description="If false, it ends at the present")] = True,
) -> Response:
    """From the shift's opening, or after an id. An id from another shift starts this one anew."""
    found = re.match(_CURSOR, last_event_id or after)
    if found is None:
        raise bad_field("last-event-id", "it is not the id of an event")
    if unknown := [kind for kind in kinds if kind not in _KINDS]:
        raise bad_field("type", f"{unknown[0]} is none of {', '.join(_KINDS)}")
    seen = int(found[2]) if found[1] in (None, gateway.tokens.shift) else 0
    if seen > gateway.snapshot.state.event_count:
        raise Refusal(409, "This shift has no such event yet", "after")
    if gateway.streams >= limits.STREAMS:
        raise Refusal(429, f"There are {limits.STREAMS} streams open already")
    beginnings = tuple(b'{"type":"%s"' % kind.encode() for kind in kinds) or (b"",)
    stream = _stream(gateway, bearer_of(call), seen, beginnings, follow)
    headers = {"X-Accel-Buffering": "no"}
    return StreamingResponse(stream, media_type="text/event-stream", headers=headers)


async def _stream(
    gateway: Gateway, token: str, seen: int, beginnings: tuple[bytes, ...], follow: bool
) -> AsyncIterator[bytes]:
    gateway.streams += 1
    try:
        spoke_at, present = time.monotonic(), gateway.snapshot.state.event_count
        yield b"retry: 1000\n\n"
        while (follow or seen < present) and not gateway.is_closing and gateway.tokens.find(token):
            payloads = _payloads(gateway, seen)
            text = b"".join(
                b"id: %s\ndata: %s\n\n" % (cursor(gateway, number).encode(), payload)
                for number, payload in enumerate(payloads, seen + 1)
                if payload.startswith(beginnings)
            )
            seen += len(payloads)
            if text or time.monotonic() - spoke_at > _HEARTBEAT_SECONDS:
                spoke_at = time.monotonic()
                yield text or b":\n\n"
            # One that is catching up lets the other callers in between.
            await asyncio.sleep(0.001 if len(payloads) == _EVENTS_AT_ONCE else _POLL_SECONDS)
    finally:
        gateway.streams -= 1


def _payloads(gateway: Gateway, seen: int) -> list[bytes]:
    """None beyond the snapshot, so that a look-up never lags behind an event."""
    log, count = gateway.session.sink, gateway.snapshot.state.event_count
    return (
        log.payloads(seen, min(count, seen + _EVENTS_AT_ONCE)) if isinstance(log, ShiftLog) else []
    )
