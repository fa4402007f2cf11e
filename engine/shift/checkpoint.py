"""What a run of events does to the state. Applying it is quicker than folding them."""

from typing import TYPE_CHECKING, Any

from msgspec import Struct
from msgspec.structs import astuple, fields

from engine.model import Place, Request
from engine.shift.events import AnyEvent, Event, RequestReceived
from engine.shift.records import Figures, Halt, RequestRecord, VehicleRecord
from engine.shift.state import ShiftState

if TYPE_CHECKING:
    _RecordRow = tuple[Any, ...]
    _HaltRow = tuple[Any, ...]
    _AnyEvent = Event
else:
    # Rows, since there are so many. A record's leaves out its request, which seldom changes.
    _RecordRow = tuple[*(field.type for field in fields(RequestRecord)[1:])]
    _HaltRow = tuple[*(field.type for field in fields(Halt))]
    _AnyEvent = AnyEvent

_WHOLE = ("now", "event_count", "figures", "posts", "pending", "unassigned")
_GROWING = ("requests", "vehicles", "past", "journal")


class Checkpoint(Struct, frozen=True, gc=False):
    now: float
    event_count: int
    figures: Figures
    posts: tuple[Place, ...]
    pending: dict[str, None]
    unassigned: dict[str, None]
    #: Of these, only what is new or has changed.
    journal: list[_AnyEvent]
    edited: list[Request]
    records: dict[str, _RecordRow]
    vehicles: dict[str, VehicleRecord]
    #: For a vehicle: how many of its halts stay, and those that follow them.
    halts: dict[str, tuple[int, list[_HaltRow]]]

    def apply_to(self, state: ShiftState) -> None:
        for name in _WHOLE:
            setattr(state, name, getattr(self, name))
        state.journal += self.journal
        state.vehicles |= self.vehicles
        terms = _received_in(self.journal) | {request.id: request for request in self.edited}
        records = state.requests
        for key, row in self.records.items():
            records[key] = RequestRecord(terms.get(key) or records[key].request, *row)
        for vehicle, (kept, rows) in self.halts.items():
            state.past.setdefault(vehicle, [])[kept:] = [Halt(*row) for row in rows]


def checkpoint_between(before: ShiftState, after: ShiftState) -> Checkpoint | None:
    """`None` if more has changed than a checkpoint holds, such as the settings."""
    others = vars(after).keys() - {*_WHOLE, *_GROWING}
    if any(getattr(before, name) != getattr(after, name) for name in (*others, "legs")):
        return None
    journal = after.journal[len(before.journal) :]
    records = _changed(before.requests, after.requests)
    terms = {key: before.requests[key].request for key in records if key in before.requests}
    terms |= _received_in(journal)
    return Checkpoint(
        **{name: getattr(after, name) for name in _WHOLE},
        journal=journal,
        edited=[r.request for key, r in records.items() if r.request is not terms.get(key)],
        records={key: astuple(record)[1:] for key, record in records.items()},
        vehicles=_changed(before.vehicles, after.vehicles),
        halts={key: _since(before.past.get(key, []), halts) for key, halts in after.past.items()},
    )


def _received_in(journal: list[Event]) -> dict[str, Request]:
    return {e.request.id: e.request for e in journal if type(e) is RequestReceived}


def _changed(before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in after.items() if before.get(key) is not value}


def _since(before: list[Halt], after: list[Halt]) -> tuple[int, list[_HaltRow]]:
    pairs = enumerate(zip(before, after, strict=False))
    kept = next((at for at, (old, new) in pairs if old is not new), min(len(before), len(after)))
    return kept, [astuple(halt) for halt in after[kept:]]
