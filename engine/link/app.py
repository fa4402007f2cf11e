"""The web application."""

from fastapi import FastAPI

from engine.link.gateway import Gateway
from engine.link.refusals import answer_refusals
from engine.link.routers import ROUTERS


def create_app(gateway: Gateway) -> FastAPI:
    app = FastAPI(title="Fleetdesk", docs_url=None, redoc_url=None)
    app.state.gateway = gateway
    answer_refusals(app)
    for router in ROUTERS:
        app.include_router(router)
    return app
