"""Whether a vehicle's last position still tells where it is."""

from engine.shift.events import Sighting
from engine.shift.records import VehicleRecord
from engine.shift.state import ShiftState

#: Minutes without a usable fix after which a vehicle is stale.
STALE_AFTER = 3.0


def is_stale(record: VehicleRecord, now: float) -> bool:
    """One that has never sent a position is not, nor one whose day is over."""
    if record.seen is None or now - record.seen.when <= STALE_AFTER:
        return False
    end = record.vehicle.shift_end
    return bool(record.plan) or end is None or now < end


def whereabouts(state: ShiftState, record: VehicleRecord) -> Sighting | None:
    """Its last sighting, unless it has been at a stop since."""
    if record.seen is None:
        return None
    halt = state.past[record.vehicle.id][-1]
    known_until = halt.finish if record.serving is None else halt.arrive
    return record.seen if record.seen.when >= known_until else None
