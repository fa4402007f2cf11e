"""Every router of the link. A request is tried against them in this order."""

from fastapi import APIRouter

from engine.link.api import events, fleet, links, requests
from engine.link.phones import customer, driver, gps, pages

ROUTERS: list[APIRouter] = [
    gps.router,
    requests.router,
    fleet.router,
    events.router,
    links.router,
    driver.router,
    customer.router,
    pages.router,
]
