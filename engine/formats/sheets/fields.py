"""What a column can mean."""

from enum import StrEnum


class Subject(StrEnum):
    """What the rows of a sheet are."""

    REQUESTS = "requests"
    VEHICLES = "vehicles"


PLACE_PARTS = ("lat", "lon", "x", "y", "place", "address")
_ADDRESS_PARTS = ("house_number", "town")


def _of(ends: tuple[str, ...], parts: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(f"{end}_{part}" for end in ends for part in parts)


ENDS = {Subject.REQUESTS: ("pickup", "dropoff"), Subject.VEHICLES: ("start", "end")}

#: The columns of a scenario's tables, in the order in which they are written.
COLUMNS = {
    Subject.REQUESTS: (
        *("id", "received", "respond_by"),
        *_of(ENDS[Subject.REQUESTS], PLACE_PARTS),
        *_of(ENDS[Subject.REQUESTS], ("earliest", "latest", "service")),
        *("due", "late_cost", "load", "max_ride", "revenue", "skills", "exclusive", "priority"),
        *("vehicle", "pickup_order", "dropoff_order"),
        *("name", "phone", "notes", "dropoff_name", "dropoff_phone", "account"),
    ),
    Subject.VEHICLES: (
        "id",
        *_of(ENDS[Subject.VEHICLES], PLACE_PARTS),
        *("shift_start", "shift_end", "max_duration", "capacity", "skills", "fixed_cost"),
        *("speed_factor", "cost_factor", "profile", "zones"),
        *("break_earliest", "break_latest", "break_minutes", "driver", "phone"),
    ),
}

#: Those, and the columns that are only read, to be joined or split into those.
FIELDS = {
    Subject.REQUESTS: (
        *COLUMNS[Subject.REQUESTS],
        *("date", "received_date", "trip_start"),
        *_of(ENDS[Subject.REQUESTS], ("date", "window", *_ADDRESS_PARTS)),
    ),
    Subject.VEHICLES: (
        *COLUMNS[Subject.VEHICLES],
        *("date", "shift_window", "break_window"),
        *_of(ENDS[Subject.VEHICLES], _ADDRESS_PARTS),
    ),
}

#: The start of the name of a further dimension, such as `load_wheelchairs`.
DIMENSION = {Subject.REQUESTS: "load_", Subject.VEHICLES: "capacity_"}


def is_field(name: str, subject: Subject) -> bool:
    prefix = DIMENSION[subject]
    return name in FIELDS[subject] or (name.startswith(prefix) and name != prefix)


def is_time(column: str) -> bool:
    if column.startswith(tuple(DIMENSION.values())):
        return False
    return column.endswith(("received", "_by", "due", "_earliest", "_latest", "_start", "_end"))


def place_fields(end: str) -> tuple[str, ...]:
    return _of((end,), PLACE_PARTS)
