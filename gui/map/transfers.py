"""Hubs, and both legs of a load that changes vehicle at one."""

from collections.abc import Sequence

from engine.model.handover import leg_keys
from engine.routing.quote import Offer
from engine.shift.records import RequestRecord
from engine.shift.state import ShiftState
from engine.shift.views.transfers import hub_labels
from gui.map import sprites
from gui.map.frame import Frame
from gui.map.ground import Ground
from gui.map.itinerary import Itinerary, Line, itinerary_of


class Hubs:
    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        self._labels: list[str] = []
        self.positions = ground.points(())

    def renew(self, state: ShiftState) -> None:
        if state.scenario.hubs:
            self.positions = self._ground.points(hub.place for hub in state.scenario.hubs)
            self._labels = list(hub_labels(state).values())

    def paint(self, frame: Frame) -> None:
        for x, y in frame.camera.pixels(self.positions).tolist():
            frame.put(frame.sprites.sign(sprites.hub), x, y)
            frame.keep_clear(x, y)

    def paint_names(self, frame: Frame) -> None:
        pixels = frame.camera.pixels(self.positions).tolist()
        for label, (x, y) in zip(self._labels, pixels, strict=True):
            frame.tag(frame.sprites.tag(label, "panel", "muted"), x, y, gap=16, must=True)


def both_legs(state: ShiftState, record: RequestRecord, offers: Sequence[Offer]) -> Itinerary:
    """The routes of both vehicles, with only the request's own stops, numbered through."""
    key, shown = record.request.id, Itinerary([], [])
    legs = [
        state.requests[leg] for leg in (record.handover.legs if record.handover else leg_keys(key))
    ]
    for leg in legs:
        offer = next((o for o in offers if any(s.request == leg.request.id for s in o.plan)), None)
        part = itinerary_of(state, offer.vehicle if offer else leg.vehicle, leg, offer)
        is_behind = record.status.is_open and not leg.status.is_open
        shown.stretches.extend(
            s._replace(line=Line.ASIDE) if is_behind else s for s in part.stretches
        )
        own = [call for call in part.calls if call.request == leg.request.id]
        for call in sorted(own, key=lambda call: call.kind, reverse=True):
            shown.calls.append(call._replace(request=key, number=len(shown.calls) + 1))
    return shown
