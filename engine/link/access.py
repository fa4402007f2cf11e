"""What routes depend on: the gateway, and whom a token stands for.

Dependencies are `async`, as FastAPI hands a plain function to another thread.
"""

from typing import Annotated

from fastapi import Depends, Request

from engine.link import limits
from engine.link.gateway import Gateway
from engine.link.refusals import Refusal
from engine.link.tokens import Grant, Kind

_RATES = {
    Kind.ORDERS: limits.ORDERS_RATE,
    Kind.DRIVER: limits.DRIVER_RATE,
    Kind.CUSTOMER: limits.CUSTOMER_RATE,
}
_NOT_VALID = {
    Kind.ORDERS: "The header Authorization: Bearer TOKEN is missing, or its token is not valid",
    Kind.DRIVER: "This link is not valid. Ask the dispatcher for a new one.",
    Kind.CUSTOMER: "This link is not valid.",
}


def gateway_of(request: Request) -> Gateway:
    gateway: Gateway = request.app.state.gateway
    return gateway


def _grant_of(request: Request, token: str, kind: Kind) -> Grant:
    """Wrong tokens never count against a right one, as all phones may share a tunnel's address."""
    gateway = gateway_of(request)
    grant = gateway.tokens.find(token)
    if grant is None or grant.kind is not kind:
        address = request.client.host if request.client else ""
        if not gateway.allowances.spend(address, limits.STRANGER_RATE):
            raise Refusal(429, "Too many calls with a token that is not valid")
        raise Refusal(401, _NOT_VALID[kind])
    if not gateway.allowances.spend(grant.id, _RATES[kind]):
        raise Refusal(429, f"This token may make {_RATES[kind].per_second:g} calls a second")
    return grant


def bearer_of(request: Request) -> str:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token.strip() if scheme.lower() == "bearer" else ""


def vehicle_of(request: Request, token: str) -> str:
    """The id of the vehicle that a driver's token reaches."""
    vehicle = _grant_of(request, token, Kind.DRIVER).subject
    if vehicle not in gateway_of(request).snapshot.state.vehicles:
        raise Refusal(401, _NOT_VALID[Kind.DRIVER])
    return vehicle


def request_of(request: Request, token: str) -> str:
    """The id of the request that a customer's token shows. It may be yet to be received."""
    return _grant_of(request, token, Kind.CUSTOMER).subject


async def _gateway(request: Request) -> Gateway:
    return gateway_of(request)


async def _gateway_for_orders(request: Request) -> Gateway:
    _grant_of(request, bearer_of(request), Kind.ORDERS)
    return gateway_of(request)


async def _vehicle(request: Request, token: str) -> str:
    return vehicle_of(request, token)


async def _request(request: Request, token: str) -> str:
    return request_of(request, token)


TheGateway = Annotated[Gateway, Depends(_gateway)]
#: The same, for a caller with an order system's token.
OrdersGateway = Annotated[Gateway, Depends(_gateway_for_orders)]
#: For routes with `{token}` in their path.
DriversVehicle = Annotated[str, Depends(_vehicle)]
CustomersRequest = Annotated[str, Depends(_request)]
