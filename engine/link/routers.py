"""Every router of the link. A request is tried against them in this order."""

from fastapi import APIRouter

from engine.link.api import events, fleet, links, requests

ROUTERS: list[APIRouter] = [
    requests.router,
    fleet.router,
    events.router,
    links.router,
]
