"""What the desk's model is fed by, and what it speaks of."""

import copy
from concurrent.futures import Future
from enum import StrEnum
from typing import Literal, NamedTuple, Protocol

from engine.routing.quote import Alternative
from engine.shift.commands import Command
from engine.shift.records import RequestRecord
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.shift.views.transfers import offered_state
from engine.travel import Travel


class Source(Protocol):
    """Where snapshots come from: a running session, or a replay."""

    @property
    def snapshot(self) -> Snapshot: ...

    @property
    def travel(self) -> Travel | None: ...

    def send(self, command: Command) -> Future[None]: ...

    def close(self) -> None: ...


class Kind(StrEnum):
    LIVE = "live"
    PRACTICE = "practice"
    REPLAY = "replay"


class Selection(NamedTuple):
    kind: Literal["request", "vehicle"]
    id: str


def previewed(
    state: ShiftState, record: RequestRecord, is_draft: bool, offer: Alternative | None
) -> ShiftState:
    """The state with what an offer names and the engine has yet to be given: a draft, or legs."""
    if is_draft:
        state = copy.copy(state)
        state.requests = state.requests.copy()
        state.requests[record.request.id] = record
    return offered_state(state, record.request, offer) if offer and offer.legs else state
