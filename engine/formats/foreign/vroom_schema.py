"""The part of VROOM's input that a scenario can honour. Times are seconds."""

from collections import Counter
from typing import Annotated, Any

import msgspec
from msgspec import Meta, Struct

Amount = Annotated[float, Meta(ge=0, le=1e12)]
Index = Annotated[int, Meta(ge=0)]
Window = tuple[Amount, Amount]
Location = tuple[Annotated[float, Meta(ge=-180, le=180)], Annotated[float, Meta(ge=-90, le=90)]]
Grid = list[list[Amount | None]]


class Step(Struct, kw_only=True):
    id: int | str | None = None
    description: str = ""
    location: Location | None = None
    location_index: Index | None = None
    setup: Amount = 0
    service: Amount = 0
    time_windows: list[Window] = []


class Job(Step, kw_only=True):
    delivery: list[Amount] = []
    #: The older name of `delivery`.
    amount: list[Amount] = []
    pickup: list[Amount] = []
    skills: list[int | str] = []
    priority: Index = 0


class Shipment(Struct):
    pickup: Step
    delivery: Step
    amount: list[Amount] = []
    skills: list[int | str] = []
    priority: Index = 0


class Rest(Struct):
    id: int | str | None = None
    service: Amount = 0
    time_windows: list[Window] = []


class Rates(Struct, frozen=True):
    fixed: Amount = 0
    per_hour: Amount = 3600
    per_km: Amount = 0


class Truck(Struct):
    id: int | str
    description: str = ""
    profile: str = "car"
    start: Location | None = None
    start_index: Index | None = None
    end: Location | None = None
    end_index: Index | None = None
    capacity: list[Amount] = []
    costs: Rates = Rates()
    skills: list[int | str] = []
    time_window: Window | None = None
    breaks: list[Rest] = []
    speed_factor: Annotated[float, Meta(gt=0, le=1000)] = 1


class Matrices(Struct):
    durations: Grid
    #: Metres.
    distances: Grid | None = None


class Problem(Struct):
    vehicles: list[Truck]
    jobs: list[Job] = []
    shipments: list[Shipment] = []
    matrices: dict[str, Matrices] = {}
    #: The older form of `matrices.car.durations`.
    matrix: Grid | None = None


def unknown_fields(raw: Any, known: Any, path: str = "") -> Counter[str]:
    """Each field of the input that the structs above have no place for, with how often it comes."""
    found: Counter[str] = Counter()
    if isinstance(known, Struct | dict):
        fields = msgspec.structs.asdict(known) if isinstance(known, Struct) else known
        for key, value in raw.items():
            if key in fields:
                found += unknown_fields(value, fields[key], f"{path}{key}.")
            else:
                found[path + key] += 1
    elif isinstance(known, list) and known and isinstance(known[0], Struct):
        for raw_item, item in zip(raw, known, strict=True):
            found += unknown_fields(raw_item, item, path)
    return found
