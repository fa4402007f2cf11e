"""Every router of the link. A request is tried against them in this order."""

from fastapi import APIRouter

ROUTERS: list[APIRouter] = []
