"""What routes depend on: the gateway, and whom a token stands for.

All are `async`, as FastAPI hands a plain function to another thread.
"""

from typing import Annotated

from fastapi import Depends, Request

from engine.link.gateway import Gateway
from engine.link.refusals import Refusal
from engine.link.tokens import Kind


def gateway_of(request: Request) -> Gateway:
    gateway: Gateway = request.app.state.gateway
    return gateway


def vehicle_of(request: Request, token: str) -> str:
    """The id of the vehicle that a driver's token reaches."""
    gateway = gateway_of(request)
    grant = gateway.tokens.find(token)
    if (
        not grant
        or grant.kind != Kind.DRIVER
        or grant.subject not in gateway.snapshot.state.vehicles
    ):
        raise Refusal(401, "This link is not valid. Ask the dispatcher for a new one.")
    return grant.subject


def request_of(request: Request, token: str) -> str:
    """The id of the request that a customer's token shows. It may be yet to be received."""
    grant = gateway_of(request).tokens.find(token)
    if not grant or grant.kind != Kind.CUSTOMER:
        raise Refusal(401, "This link is not valid.")
    return grant.subject


async def _gateway(request: Request) -> Gateway:
    return gateway_of(request)


async def _vehicle(request: Request, token: str) -> str:
    return vehicle_of(request, token)


async def _request(request: Request, token: str) -> str:
    return request_of(request, token)


TheGateway = Annotated[Gateway, Depends(_gateway)]
#: For routes with `{token}` in their path.
DriversVehicle = Annotated[str, Depends(_vehicle)]
CustomersRequest = Annotated[str, Depends(_request)]
