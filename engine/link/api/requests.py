"""Quoting, creating, looking up, changing and cancelling requests."""

import secrets
from itertools import islice
from typing import Annotated
from urllib.parse import quote as escaped

from fastapi import APIRouter, Path, Query, Response
from fastapi import Request as Call

from engine.link.access import OrdersGateway
from engine.link.api import shapes, showing
from engine.link.api.description import answers, takes
from engine.link.api.shapes import reply
from engine.link.gateway import Gateway
from engine.link.reading import LONGEST_TEXT, object_in
from engine.link.refusals import Refusal
from engine.model import Request, Status
from engine.shift.commands import orders

#: A change is laid over the request again if another change came first.
_TRIES = 5
_LARGEST_PAGE = 500
#: An id may hold a slash.
_ONE = "/requests/{id:path}"
_Id = Annotated[str, Path(alias="id")]
_AS_IT_STANDS = {200: (shapes.Order, "The request as it now stands")}

router = APIRouter(prefix="/api", tags=["Requests"])


@router.post(
    "/requests",
    status_code=201,
    responses=answers(
        {
            201: (shapes.Order, "It is on disk; `status` says whether it is accepted"),
            200: (shapes.Order, "It had been sent before, and nothing has changed"),
        },
        409,
    ),
    openapi_extra=takes("NewRequest"),
)
async def create_request(call: Call, gateway: OrdersGateway) -> Response:
    """Sending it again is safe. The same id with other content is a conflict."""
    request = await gateway.reader.read(object_in(await call.body()), gateway.snapshot.state)
    try:
        await gateway.send(orders.Order(request))
    except orders.RepeatedError:
        return await _shown(gateway, request.id)
    except orders.IdTakenError as error:
        raise Refusal(409, str(error), "id") from None
    response = reply(showing.order(gateway, gateway.snapshot.state, request), 201)
    response.headers["Location"] = f"/api/requests/{escaped(request.id, safe='')}"
    return response


@router.post(
    "/quotes",
    responses=answers({200: (shapes.Quote, "How it could be served now")}, 409),
    openapi_extra=takes("RequestFields"),
)
async def quote_request(call: Call, gateway: OrdersGateway) -> Response:
    """Changes and reserves nothing. With the id of an open request, it quotes a change."""
    fields = object_in(await call.body())
    unnamed = {"id": f"quote {secrets.token_hex(4)}"}
    request = await gateway.reader.read(unnamed | fields, gateway.snapshot.state)
    return reply(showing.quote(await gateway.quote(request), gateway.reader.moments))


@router.get("/requests", responses=answers({200: (shapes.Orders, "A page of requests")}))
async def list_requests(
    gateway: OrdersGateway,
    status: Annotated[list[Status], Query(description="Only those with such a status")] = [],  # noqa: B006
    start: Annotated[int, Query(ge=0, le=10**9, description="The last page's `next`")] = 0,
    limit: Annotated[int, Query(ge=1, le=_LARGEST_PAGE)] = 100,
) -> Response:
    """Those that have been received."""
    state = gateway.snapshot.state
    numbered = enumerate(islice(state.requests.values(), start, None), start)
    wanted = ((at, record) for at, record in numbered if not status or record.status in status)
    page = [showing.order(gateway, state, record.request) for _, record in islice(wanted, limit)]
    following = next((at for at, _ in wanted), None)
    return reply(shapes.Orders(page, following, showing.cursor(gateway, state.event_count)))


@router.get(_ONE, responses=answers(_AS_IT_STANDS, 404))
async def look_up_request(key: _Id, gateway: OrdersGateway) -> Response:
    return await _shown(gateway, key)


@router.patch(
    _ONE, responses=answers(_AS_IT_STANDS, 404, 409), openapi_extra=takes("RequestFields")
)
async def change_request(key: _Id, call: Call, gateway: OrdersGateway) -> Response:
    """Give only the fields that change; null empties one. An accepted request stays accepted."""
    fields = object_in(await call.body())
    for _ in range(_TRIES):
        known = await known_request(gateway, key)
        request = await gateway.reader.amend(known, fields, gateway.snapshot.state)
        try:
            await gateway.send(orders.ChangeOrder(request, known))
        except orders.OvertakenError:
            continue
        return await _shown(gateway, key)
    raise Refusal(503, f"{key} keeps being changed by others")


@router.delete(_ONE, responses=answers(_AS_IT_STANDS, 404, 409))
async def cancel_request(
    key: _Id, gateway: OrdersGateway, reason: Annotated[str, Query(max_length=LONGEST_TEXT)] = ""
) -> Response:
    """Until it is picked up. Cancelling again changes nothing."""
    await known_request(gateway, key)
    await gateway.send(orders.CancelOrder(key, reason))
    return await _shown(gateway, key)


async def known_request(gateway: Gateway, key: str, field: str = "id") -> Request:
    request = await gateway.request(key)
    if request is None:
        raise Refusal(404, f"There is no request {key}", field)
    return request


async def _shown(gateway: Gateway, key: str) -> Response:
    request = await known_request(gateway, key)
    return reply(showing.order(gateway, gateway.snapshot.state, request))
