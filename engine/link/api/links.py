"""Making and revoking the links of drivers and customers."""

import asyncio

from fastapi import APIRouter, Request, Response

from engine.link.access import OrdersGateway
from engine.link.api import shapes
from engine.link.api.description import answers, takes
from engine.link.api.fleet import known_vehicle
from engine.link.api.requests import known_request
from engine.link.api.shapes import reply
from engine.link.listening import page_url
from engine.link.reading import object_in
from engine.link.refusals import Refusal, bad_field
from engine.link.tokens import Kind

router = APIRouter(prefix="/api", tags=["Links"])


@router.post(
    "/links",
    status_code=201,
    responses=answers({201: (shapes.Link, "A new link; earlier ones still work")}, 404),
    openapi_extra=takes("Holder"),
)
async def make_link(call: Request, gateway: OrdersGateway) -> Response:
    """For a vehicle's driver and GPS app, or for a request's customer."""
    fields, driver = object_in(await call.body()), ""
    for name, value in fields.items():
        if name not in shapes.Holder.__struct_fields__:
            raise bad_field(name, "no such field")
        if not isinstance(value, str | None):
            raise bad_field(name, "it must be text")
    kind, subject = _holder(**fields)
    if kind is Kind.DRIVER:
        driver = known_vehicle(gateway.snapshot.state, subject, "vehicle").vehicle.driver
    else:
        await known_request(gateway, subject, "request")
    token = await asyncio.to_thread(gateway.tokens.issue, kind, subject, driver)
    origin = call.app.state.public_url or str(call.base_url)
    return reply(shapes.Link(page_url(origin, kind, token), token), 201)


@router.delete("/links", responses=answers({200: (shapes.Revoked, "They work no more")}))
async def revoke_links(
    gateway: OrdersGateway, vehicle: str | None = None, request: str | None = None
) -> Response:
    """All of one vehicle, or of one request."""
    count = await asyncio.to_thread(gateway.tokens.revoke, *_holder(vehicle, request))
    return reply(shapes.Revoked(count))


def _holder(vehicle: str | None = None, request: str | None = None) -> tuple[Kind, str]:
    if vehicle is not None and request is None:
        return Kind.DRIVER, vehicle
    if request is not None and vehicle is None:
        return Kind.CUSTOMER, request
    raise Refusal(422, "Give either vehicle or request", "vehicle")
