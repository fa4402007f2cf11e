"""The one object that the widgets of a shift subscribe to."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from engine.model import FleetdeskError, Request, Status
from engine.routing.quote import Alternative, Offer, Quote, Via, choice_of
from engine.shift.commands import Command, Focus
from engine.shift.records import RequestRecord
from engine.shift.state import ShiftState
from engine.shift.views.punctuality import planned_times
from engine.shift.views.units import Units
from engine.shift.views.wording import Wording
from gui.desk_terms import Kind, Selection, Source, previewed
from gui.pace import LivePace

__all__ = ["FRAME_MS", "DeskModel", "Kind", "Selection", "Source"]

FRAME_MS = 33
#: Drawing the shift as it was would only delay a command's answer, so it waits this long for it.
_ANSWER_SECONDS = 0.06

_Then = Callable[[], None] | None
_Errors = tuple[type[Exception], ...]


class DeskModel(QObject):
    """Signals carry nothing, unless they say so: read what you need from the model."""

    #: The snapshot is another one, if only because time has moved on. Up to 30 times a second.
    ticked = Signal()
    #: Events have happened, so `state` is another object.
    state_changed = Signal()
    quotes_changed = Signal()
    #: The map is ready, or streets have been closed.
    travel_changed = Signal()
    selection_changed = Signal()
    #: `offer` or `draft` is another one.
    preview_changed = Signal()
    units_changed = Signal()
    #: The user wants the selection brought into view.
    reveal_requested = Signal()
    #: A sentence for the user, and whether it tells of a problem.
    noticed = Signal(str, bool)

    _answered = Signal(object, object)

    def __init__(
        self,
        source: Source,
        *,
        replay: bool = False,
        units: Units = Units.KILOMETRES,
        parent: QObject | None = None,
    ) -> None:
        super().__init__(parent)
        self.source = source
        self.snapshot = source.snapshot
        self.travel = source.travel
        self.units = units
        self.words = self._wording()
        self.selection: Selection | None = None
        #: The way to serve the selected request that is shown, and that Accept would take.
        self.offer: Offer | None = None
        #: The same, in place of `offer`, where that way is not one vehicle's.
        self.alternative: Alternative | None = None
        #: The selected requests, if there are several. `selection` is then one of them.
        self.batch: tuple[str, ...] = ()
        #: A request that is being typed. It is shown while nothing is selected.
        self.draft: Request | None = None
        self._draft_quote: Quote | None = None
        self._trial: Offer | None = None
        self._replay = replay
        self._chosen: str | Via | None = None
        self._planned: dict[str, tuple[float, float]] | None = None
        self._closed = False
        self._answered.connect(self._hear_answer, Qt.ConnectionType.QueuedConnection)
        self._pace = LivePace()
        self._awaits_answer_until = 0.0
        self._timer = QTimer(self, interval=FRAME_MS)
        self._timer.setTimerType(Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._poll_if_due)
        self._timer.start()

    @property
    def state(self) -> ShiftState:
        return self.snapshot.state

    @property
    def now(self) -> float:
        return self.snapshot.now

    @property
    def kind(self) -> Kind:
        if self._replay:
            return Kind.REPLAY
        return Kind.PRACTICE if self.state.practice else Kind.LIVE

    @property
    def failure(self) -> str:
        return self.snapshot.failure or self.state.failure

    @property
    def can_decide(self) -> bool:
        """Whether there is an engine to take commands."""
        is_over = self._closed or self.failure or self.state.ended
        return not (self._replay or is_over or self.snapshot.preparing)

    @property
    def planned(self) -> dict[str, tuple[float, float]]:
        """The pickup and drop-off time of each request that is in a plan."""
        if self._planned is None:
            self._planned = planned_times(self.state)
        return self._planned

    # The selection

    @property
    def selected_request(self) -> str | None:
        return self.selection.id if self.selection and self.selection.kind == "request" else None

    @property
    def selected_vehicle(self) -> str | None:
        return self.selection.id if self.selection and self.selection.kind == "vehicle" else None

    @property
    def selected_record(self) -> RequestRecord | None:
        """`None` also in a replay wound back to before the selected request was known."""
        key = self.selected_request
        return None if key is None else self.state.requests.get(key)

    @property
    def highlighted_vehicle(self) -> str | None:
        """The selected vehicle, or the one that has, or is offered, the selected request."""
        if offers := self.offered_legs:
            return offers[0].vehicle
        record = self.selected_record
        return record.vehicle if record else self.selected_vehicle

    @property
    def highlighted_vehicles(self) -> list[str]:
        """With the one that takes over at a hub."""
        record, vehicles = self.selected_record, [offer.vehicle for offer in self.offered_legs]
        parts = self.state.parts_of(record.request.id) if record and not vehicles else ()
        more = (*vehicles, *(part.vehicle for part in parts))
        return [key for key in dict.fromkeys((self.highlighted_vehicle, *more)) if key]

    @property
    def selected_part(self) -> str | None:
        """What moves, pins and marks act on: of a request in legs, the one under way or next."""
        record = self.selected_record
        parts = self.state.parts_of(record.request.id) if record else ()
        return parts[0].request.id if parts else self.selected_request

    @property
    def offered_legs(self) -> tuple[Offer, ...]:
        """What the offer on show asks of each vehicle."""
        return (self.offer,) if self.offer else self.alternative.legs if self.alternative else ()

    @property
    def quote(self) -> Quote | None:
        """For the selected request, while it is pending."""
        record = self.selected_record
        if record is None or record.status is not Status.PENDING:
            return None
        return self.snapshot.quotes.get(record.request.id)

    def select_request(self, request: str) -> None:
        self.select(Selection("request", request))

    def select_vehicle(self, vehicle: str) -> None:
        self.select(Selection("vehicle", vehicle))

    def select_requests(self, requests: Iterable[str], leading: str | None = None) -> None:
        """Several at once. Details, the map and the timeline show the `leading` one."""
        keys = tuple(requests)
        shown = leading if leading in keys else next(iter(keys), None)
        self.select(Selection("request", shown) if shown else None, keys if len(keys) > 1 else ())

    def select(self, selection: Selection | None, batch: tuple[str, ...] = ()) -> None:
        if (selection, batch) == (self.selection, self.batch):
            return
        self.selection, self.batch, self._trial = selection, batch, None
        self._chosen = None
        if self.can_decide:
            key = self.selected_request
            self.send(Focus(key if key in self.state.pending else None), harmless=(FleetdeskError,))
        offer_changed = self._renew_offer()
        self.selection_changed.emit()
        if offer_changed:
            self.preview_changed.emit()

    def reveal(self, selection: Selection) -> None:
        """Select something, and bring it into view everywhere."""
        self.select(selection)
        self.reveal_requested.emit()

    def preview(self, choice: str | Via) -> None:
        """Show a vehicle's offer or another, and stay with it however the ranking changes."""
        self._chosen = choice
        if self._renew_offer():
            self.preview_changed.emit()

    def try_out(self, offer: Offer | None) -> None:
        """Show what a move would make of a route, in place of any offer."""
        self._trial = offer
        if self._renew_offer():
            self.preview_changed.emit()

    def show_draft(self, request: Request | None, quote: Quote | None = None) -> None:
        """Preview a request, or an edit of one, that the engine has not been given."""
        changed = request != self.draft
        self.draft, self._draft_quote = request, quote
        if request is None and self.selection is None:
            self._chosen = None
        if self._renew_offer() or changed:
            self.preview_changed.emit()

    @property
    def shown_offer(self) -> Offer | Alternative | None:
        return self.offer or self.alternative

    @property
    def shown_record(self) -> RequestRecord | None:
        """The selected request or, with no selection, the draft."""
        if self.selection is None and self.draft is not None:
            return RequestRecord(self.draft, self.now, self.now)
        return self.selected_record

    @property
    def offer_state(self) -> ShiftState:
        """The state in which to look up the stops of `offer`, which may be a draft's."""
        if (record := self.shown_record) is None:
            return self.state
        return previewed(self.state, record, self.selection is None, self.alternative)

    def _renew_offer(self) -> bool:
        """If the chosen offer is gone there is none: another must not take its place."""
        quote, before = self.quote if self.selection else self._draft_quote, self.shown_offer
        offers = quote.ranked if quote else ()
        chosen = (offer for offer in offers if self._chosen in (None, choice_of(offer)))
        shown = self._trial or next(chosen, None)
        self.offer = shown if isinstance(shown, Offer) else None
        self.alternative = shown if isinstance(shown, Alternative) else None
        return shown != before

    # The engine

    def send(self, command: Command, then: _Then = None, *, harmless: _Errors = ()) -> None:
        """Call `then` once it is done and in the snapshot; if it fails, tell the user why.

        To fail with a `harmless` error counts as done.
        """

        def pass_answer(answer: Future[None]) -> None:  # Runs on the engine's thread.
            if not self._closed and not answer.cancelled():
                error = answer.exception()
                self._answered.emit(None if isinstance(error, harmless) else error, then)

        self._awaits_answer_until = time.monotonic() + _ANSWER_SECONDS
        self.source.send(command).add_done_callback(pass_answer)

    def _hear_answer(self, error: BaseException | None, then: _Then) -> None:
        if self._closed:
            return
        self._awaits_answer_until = 0.0
        self.poll()
        if error is not None:
            self.noticed.emit(str(error), True)
        elif then is not None:
            then()

    def _poll_if_due(self) -> None:
        if time.monotonic() < self._awaits_answer_until:
            return
        if self.kind is not Kind.LIVE or self._pace.is_due():
            self.poll()

    def poll(self) -> None:
        before, travel = self.snapshot, self.travel
        self.snapshot, self.travel = self.source.snapshot, self.source.travel
        state_changed = self.state is not before.state
        if state_changed:
            self._planned = None
        offer_changed = self._renew_offer()
        if self.travel is not travel:
            self.words = self._wording()
            self.travel_changed.emit()
        if state_changed:
            self.state_changed.emit()
        if self.snapshot.quotes is not before.quotes:
            self.quotes_changed.emit()
        if offer_changed:
            self.preview_changed.emit()
        if self.snapshot is not before:
            self.ticked.emit()

    def set_units(self, units: Units) -> None:
        if units is not self.units:
            self.units = units
            self.words = self._wording()
            self.units_changed.emit()

    def _wording(self) -> Wording:
        return Wording(self.state.scenario, self.travel, self.units)

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            self._timer.stop()
            self.source.close()
