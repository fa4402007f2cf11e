"""Telling the fixes that can be believed from the late, the repeated, the vague and the wild."""

from typing import Any

from engine.shift.commands.phones import GpsFix
from engine.shift.events import Sighting
from engine.shift.gps.course import bearing, km_between, progress_of
from engine.shift.state import ShiftState

#: 160 km/h.
FASTEST_KM_A_MINUTE = 160 / 60
#: Further than this from where its plan has it, a vehicle is somewhere else.
ASTRAY_KM = 0.4
_VAGUEST_METRES = 150.0
#: A receiver that lies still wanders by about this much.
_JITTER_KM = 0.015
#: Minutes by which a phone's clock may be ahead.
_CLOCK_SLACK = 1.0
#: A longer step off the plan is believed only once a second fix agrees.
_PLAIN_STEP_KM = 1.0
#: So is a turn of more degrees within fewer minutes.
_ABOUT_TURN, _SUDDEN = 120, 0.25
#: A leap that no vehicle could make takes so many fixes that agree, over so many minutes.
_WITNESSES, _PERSISTENCE = 3, 0.5
#: A longer leap is a phone that is not in the vehicle.
_LONGEST_LEAP_KM = 300.0


class Sieve:
    """It needs no saving: after a restart it goes on from each vehicle's last sighting."""

    def __init__(self) -> None:
        self._latest: dict[str, Sighting] = {}
        #: The latest run of doubted fixes that agree: when it began, its length and its last.
        self._doubts: dict[str, tuple[float, int, GpsFix]] = {}

    def sift(self, fix: GpsFix, state: ShiftState, now: float) -> Sighting | None:
        last = self._latest.get(fix.vehicle) or state.vehicles[fix.vehicle].seen
        is_new = (last is None or last.when < fix.when) and fix.when <= now + _CLOCK_SLACK
        if not is_new or fix.accuracy > _VAGUEST_METRES or not self._believes(fix, last, state):
            return None
        self._doubts.pop(fix.vehicle, None)
        sighting = self._latest[fix.vehicle] = _sighting(fix, last)
        return sighting

    def _believes(self, fix: GpsFix, last: Sighting | None, state: ShiftState) -> bool:
        record = state.vehicles[fix.vehicle]
        before: Any = last or record.place
        since = last.when if last else state.past[fix.vehicle][-1].arrive
        km, is_possible = km_between(fix, before), _can_reach(before, since, fix)
        if last is not None and is_possible and _turns_back(last, fix):
            return self._is_confirmed(fix, 2, 0.0)
        if km <= _PLAIN_STEP_KM and (is_possible or last is None):
            return True
        is_on_course = progress_of(record, fix, fix.when).km_off <= ASTRAY_KM
        if is_possible:
            return is_on_course or self._is_confirmed(fix, 2, 0.0)
        may_be_true = is_on_course or km <= _LONGEST_LEAP_KM
        return may_be_true and self._is_confirmed(fix, _WITNESSES, _PERSISTENCE)

    def _is_confirmed(self, fix: GpsFix, witnesses: int, minutes: float) -> bool:
        began, count, previous = self._doubts.get(fix.vehicle, (fix.when, 0, None))
        if previous is not None and fix.when <= previous.when:
            return False
        if previous is not None and not _can_reach(previous, previous.when, fix):
            began, count = fix.when, 0
        self._doubts[fix.vehicle] = began, count + 1, fix
        return count + 1 >= witnesses and fix.when - began >= minutes


def _blur(fix: GpsFix) -> float:
    return max(_JITTER_KM, fix.accuracy / 1000)


def _can_reach(start: Any, since: float, fix: GpsFix) -> bool:
    return km_between(fix, start) - 2 * _blur(fix) <= FASTEST_KM_A_MINUTE * max(0, fix.when - since)


def _turns_back(last: Sighting, fix: GpsFix) -> bool:
    if last.heading is None or fix.when - last.when > _SUDDEN:
        return False
    turn = abs((bearing(last, fix) - last.heading + 180) % 360 - 180)
    return turn > _ABOUT_TURN and km_between(fix, last) > _blur(fix)


def _sighting(fix: GpsFix, last: Sighting | None) -> Sighting:
    """Within the fix's own error the vehicle stays where it was."""
    if last is not None and km_between(fix, last) <= _blur(fix):
        return Sighting(fix.vehicle, fix.when, last.lat, last.lon)
    heading = None if last is None else bearing(last, fix)
    return Sighting(fix.vehicle, fix.when, round(fix.lat, 5), round(fix.lon, 5), heading)
