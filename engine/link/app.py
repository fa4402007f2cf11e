"""The web application."""

from functools import cache, partial

from fastapi import FastAPI
from fastapi.responses import PlainTextResponse

from engine.link.api.description import describe
from engine.link.gateway import Gateway
from engine.link.guard import Guard
from engine.link.refusals import answer_refusals
from engine.link.routers import ROUTERS


def create_app(gateway: Gateway, public_url: str = "") -> FastAPI:
    app = FastAPI(
        # FastAPI's own pages of documentation load their scripts from elsewhere.
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        # It would tell any OpenTelemetry agent in the process of every address, with its token.
        telemetry={"tracing": False, "metrics": False, "logs": False, "auto_configure": False},
    )
    app.state.gateway, app.state.public_url = gateway, public_url
    app.openapi = cache(partial(describe, app))  # type: ignore[method-assign]
    app.add_middleware(Guard)
    answer_refusals(app)
    for router in ROUTERS:
        app.include_router(router)
    app.add_api_route("/", _greet, include_in_schema=False)
    return app


async def _greet() -> PlainTextResponse:
    return PlainTextResponse("The Fleetdesk link is on. /openapi.json describes it.\n")
