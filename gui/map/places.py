"""Places by their names or their coordinates, with a street map or without one."""

import re
from typing import Any

from engine.model import InputError, Place
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.travel import Travel

_NUMBER = r"([-−]?\d{1,7}(?:\.\d+)?)"
_PAIR = re.compile(rf"\(?{_NUMBER}(?:\s*[,;]\s*|\s+){_NUMBER}\)?")
_ROW = re.compile(r"(?:place )?(\d{1,7})", re.IGNORECASE)
_MOST = 8

#: What to type, for each kind of travel.
HINTS = {
    "roads": tr("Address or name"),
    "straight": tr("Latitude, longitude"),
    "plane": tr("x, y in km"),
    "matrix": tr("Name or number"),
}


class Places:
    """It may be slow, and may be used off the GUI thread."""

    def __init__(self, state: ShiftState, travel: Travel) -> None:
        self._state, self._travel = state, travel
        self._kind = state.scenario.travel.kind

    @property
    def _addresses(self) -> Any:
        return self._travel.addresses if self._kind == "roads" else None  # type: ignore[attr-defined]

    def suggest(self, text: str) -> list[Place]:
        if self._spelt_out(text) is not None:
            return []
        if self._addresses is not None:
            return self._addresses.suggest(text)
        words = text.casefold().split()
        named = self._named_in_shift()
        return [each for each in named if all(w in each.label.casefold() for w in words)][:_MOST]

    def resolve(self, text: str) -> Place:
        """The one place that the text means, or an `InputError` that says what is unclear."""
        place = self._spelt_out(text) or self._looked_up(text.strip())
        if problem := self._travel.problem_with(place):
            raise InputError(f"{text.strip()} {problem}.")
        return place

    def remember(self, place: Place) -> None:
        """Have it suggested first from now on."""
        if self._addresses is not None:
            self._addresses.book.remember(place)

    def _looked_up(self, text: str) -> Place:
        if self._addresses is not None:
            return self._addresses.resolve(text)
        named = [
            each for each in self._named_in_shift() if each.label.casefold() == text.casefold()
        ]
        if len(named) != 1:
            words = tr("“{text}” names no single place. Type {hint}, or click the map.")
            raise InputError(words.format(text=text, hint=HINTS[self._kind].lower()))
        return named[0]

    def _spelt_out(self, text: str) -> Place | None:
        if self._kind == "matrix":
            row = _ROW.fullmatch(text.strip())
            is_known = row and int(row[1]) < len(self._state.scenario.travel.minutes or ())
            return Place(row=int(row[1])) if row and is_known else None
        if (pair := _PAIR.fullmatch(text.strip())) is None:
            return None
        first, second = (float(part.replace("−", "-")) for part in pair.groups())
        if self._kind == "plane":
            return Place(x=first, y=second)
        return Place(lat=first, lon=second) if abs(first) <= 90 and abs(second) <= 180 else None

    def _named_in_shift(self) -> list[Place]:
        places = [record.vehicle.start for record in self._state.vehicles.values()]
        for record in self._state.requests.values():
            places += (record.request.first.place, record.request.last.place)
        return list(dict.fromkeys(place for place in places if place.label))
