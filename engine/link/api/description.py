"""The OpenAPI description. Routes read and write JSON themselves, so they state its shapes."""

from collections.abc import Mapping
from typing import Any

import msgspec
from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from msgspec import Struct

from engine.formats.sheets.fields import FIELDS, Subject, is_time
from engine.link import limits
from engine.link.api import shapes
from engine.link.reading import LONGEST_ID, LONGEST_TEXT, MOST_FIELDS

Schema = dict[str, Any]

_SCHEMAS = "#/components/schemas/"
_REFUSALS = {
    400: f"The body is not JSON, or is nested more than {limits.NESTING} deep",
    401: "The token is missing, wrong or revoked",
    404: "There is no such request or vehicle",
    409: "It conflicts with how the shift stands",
    413: f"The body is over {limits.BODY_BYTES // 1024} KiB",
    422: "A field is not valid; `field` names it",
    429: "Too many calls; try again after `Retry-After` seconds",
    503: "Nothing can be saved just now; it is safe to try again",
}
_ANY_CALL = (400, 401, 413, 422, 429, 503)
_TIME = "Minutes from the shift's start, a clock time, or a date and time such as ISO 8601"
_MEANINGS = {
    "id": "The sender's own. The same id with the same content is taken only once.",
    "received": f"When it becomes known; by default now. {_TIME}",
    "respond_by": f"When accepting or rejecting becomes final. {_TIME}",
    "due": f"A soft deadline for the drop-off. {_TIME}",
    "address": "A street address, or two coordinates; beside coordinates, only their label",
    "place": "A row of the matrix, from 0",
    "window": "The earliest and latest time in one, such as 8:00-9:30",
    "service": "Minutes spent at the stop",
    "order": "A vehicle serves its numbered stops from low to high",
    "late_cost": "The cost of each minute past `due`",
    "load": "Its size, by default 1. `load_NAME` gives a further dimension.",
    "max_ride": "The most minutes on board",
    "revenue": "What rejecting it loses",
    "skills": "What the vehicle needs, as a list or with ; between",
    "exclusive": "Whether it rides alone",
    "priority": "Its class, 1 being the highest",
    "vehicle": "Pins it to that vehicle",
    "account": "Who pays",
}
_EXAMPLES = [
    {"id": "A-1", "pickup_lat": 60.169, "pickup_lon": 24.933, "dropoff_address": "60.173, 24.952"},
    {"id": "A-2", "pickup_x": 1, "pickup_y": 2, "dropoff_x": 4, "dropoff_y": 6, "due": "14:30"},
]


def answers(
    shapes_by_status: Mapping[int, tuple[type[Struct], str]], *refusals: int
) -> dict[Any, Any]:
    """For a route's `responses`."""
    errors = {status: (shapes.Error, _REFUSALS[status]) for status in (*_ANY_CALL, *refusals)}
    every: dict[int, tuple[type[Struct], str]] = {**shapes_by_status, **errors}
    return {
        status: {"description": meaning, "content": _json(shape.__name__)}
        for status, (shape, meaning) in sorted(every.items())
    }


def takes(schema: str) -> Schema:
    """For a route's `openapi_extra`."""
    return {"requestBody": {"required": True, "content": _json(schema)}}


def _json(schema: str) -> Schema:
    return {"application/json": {"schema": {"$ref": _SCHEMAS + schema}}}


def describe(app: FastAPI) -> Schema:
    summary = "Orders in, and plans and events out, for one running shift."
    description = get_openapi(title="Fleetdesk", version="1", summary=summary, routes=app.routes)
    classes = (kind for kind in vars(shapes).values() if isinstance(kind, type))
    structs = [kind for kind in classes if kind.__module__ == shapes.__name__]
    _, schemas = msgspec.json.schema_components(structs, ref_template=_SCHEMAS + "{name}")
    fields = _request_fields()
    schemas |= {
        "RequestFields": fields,
        "NewRequest": {**fields, "required": ["id"], "examples": _EXAMPLES},
    }
    description["components"] = {
        "schemas": schemas,
        "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
    }
    description["security"] = [{"token": []}]
    return description


def _request_fields() -> Schema:
    cell: Schema = {"type": ["string", "number", "null"], "maxLength": LONGEST_TEXT}
    properties = {name: dict(cell) for name in FIELDS[Subject.REQUESTS] if name != "trip_start"}
    for name, schema in properties.items():
        part = name.removeprefix("pickup_").removeprefix("dropoff_")
        if meaning := _MEANINGS.get(part) or (is_time(name) and _TIME):
            schema["description"] = meaning
    properties["id"] |= {"type": ["string", "number"], "minLength": 1, "maxLength": LONGEST_ID}
    properties["exclusive"]["type"] = [*cell["type"], "boolean"]
    properties["skills"] |= {"type": [*cell["type"], "array"], "items": {"type": "string"}}
    return {
        "type": "object",
        "description": "The columns of requests.csv. With only one place, it is a visit.",
        "properties": properties,
        "patternProperties": {r"^load_[\s\S]": cell},
        "additionalProperties": False,
        "maxProperties": MOST_FIELDS,
    }
