"""From a snapshot to the shapes of the answers."""

from engine.link.api import shapes
from engine.link.gateway import Gateway
from engine.link.moments import Moments
from engine.model import Place, PlannedStop, Request
from engine.model.history import Promise, Window
from engine.routing.quote import Alternative, Offer
from engine.shift.advice import DraftQuote
from engine.shift.gps.freshness import is_stale
from engine.shift.records import RequestRecord, VehicleRecord
from engine.shift.snapshot import Snapshot
from engine.shift.state import ShiftState
from engine.shift.views.punctuality import times_ahead


def cursor(gateway: Gateway, count: int) -> str:
    return f"{gateway.tokens.shift}-{count}"


def order(gateway: Gateway, state: ShiftState, request: Request) -> shapes.Order:
    """One that is still to be received is pending."""
    record = state.requests.get(request.id) or RequestRecord(request, 0.0, 0.0)
    reader, (pickup_at, dropoff_at) = gateway.reader, _times_of(state, record)
    deadline = record.deadline
    late = 0.0 if deadline is None or dropoff_at is None else max(0.0, dropoff_at - deadline)
    return shapes.Order(
        id=request.id,
        status=record.status,
        reason=record.reason,
        vehicle=record.vehicle,
        pickup_at=reader.moments.optional(pickup_at),
        dropoff_at=reader.moments.optional(dropoff_at),
        promise=_promise(record.promise, reader.moments),
        late_minutes=round(late, 2),
        receiver=record.receiver,
        request=reader.columns_of(record.request),
    )


def _times_of(state: ShiftState, record: RequestRecord) -> tuple[float | None, float | None]:
    if record.request.id not in state.requests:
        return None, None
    return times_ahead(state, record) or (record.picked_up, record.dropped_off)


def quote(draft: DraftQuote, moments: Moments) -> shapes.Quote:
    offers = [_offer(offer, moments) for offer in draft.quote.ranked]
    reason, remedy = ("", "") if offers else (draft.quote.reason, draft.quote.remedy)
    return shapes.Quote(bool(offers), draft.revenue, offers, reason, remedy)


def _offer(offer: Offer | Alternative, moments: Moments) -> shapes.Offer:
    legs = (offer,) if isinstance(offer, Offer) else offer.legs
    return shapes.Offer(
        kind="vehicle" if isinstance(offer, Offer) else offer.via.kind,
        name=offer.vehicle if isinstance(offer, Offer) else offer.via.name,
        added_cost=round(offer.added_cost, 2),
        added_km=round(sum(leg.added_km for leg in legs), 3),
        pickup_at=moments.text(legs[0].pickup_at) if legs else None,
        dropoff_at=moments.text(legs[-1].dropoff_at) if legs else None,
        promise=_promise(offer.promise, moments) if isinstance(offer, Offer) else None,
        late_minutes=round(legs[-1].late, 2) if legs else 0.0,
    )


def _promise(promise: Promise | None, moments: Moments) -> shapes.Promise | None:
    def window(told: Window) -> shapes.Window:
        return shapes.Window(*map(moments.text, (told.start, told.expected, told.end)))

    if promise is None:
        return None
    return shapes.Promise(
        window(promise.pickup) if promise.pickup else None, window(promise.dropoff)
    )


def vehicle(snapshot: Snapshot, record: VehicleRecord, moments: Moments) -> shapes.Vehicle:
    state = snapshot.state
    return shapes.Vehicle(
        id=record.vehicle.id,
        driver=record.vehicle.driver,
        activity=_activity(record),
        place=_place(record.place),
        position=_position(record, snapshot.now, moments),
        aboard=list(record.aboard),
        serving=stop(state, record.serving, moments) if record.serving else None,
        next_stop=stop(state, record.plan[0], moments) if record.plan else None,
    )


def _position(record: VehicleRecord, now: float, moments: Moments) -> shapes.Position | None:
    if (seen := record.seen) is None:
        return None
    return shapes.Position(seen.lat, seen.lon, moments.text(seen.when), is_stale(record, now))


def _activity(record: VehicleRecord) -> str:
    if record.broken_at is not None:
        return "broken down"
    if record.serving is not None:
        return "serving"
    return "driving" if record.leg else "waiting" if record.plan else "idle"


def stop(state: ShiftState, planned: PlannedStop, moments: Moments) -> shapes.Stop:
    times = map(moments.text, (planned.arrive, planned.begin, planned.finish))
    return shapes.Stop(planned.kind, planned.request, _place(state.place_of(planned)), *times)


def _place(place: Place) -> shapes.Place:
    return shapes.Place(place.lat, place.lon, place.x, place.y, place.row, place.label)
