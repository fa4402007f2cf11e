"""Where every vehicle is, worked out for all of them at once, and how they are drawn."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.shift.records import VehicleRecord
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from gui.map.crowd import Crowd
from gui.map.frame import FADED, Frame
from gui.map.ground import Ground
from gui.map.piles import piles
from gui.map.sightings import Sightings
from gui.map.sprites import HEADINGS, Sprites

#: With fewer square pixels than this for each vehicle in view, they are drawn small and unnamed.
_ROOM_FOR_LARGE = 5000
_ONE_SPOT_PIXELS = 3
_MOST_NAMED = 60
#: So too if more than so many huddle in one part of the view, each with less room than this.
_FEW, _ROOM_IN_A_HEAP = 24, 1200


class _Track(NamedTuple):
    """A vehicle's leg, or the spot where it stands."""

    record: VehicleRecord
    points: np.ndarray
    #: The share of the leg's time gone at each point, from 0 to 1.
    shares: np.ndarray


class Fleet:
    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        self._tracks: dict[str, _Track] = {}
        self.ids: list[str] = []
        self._broken: set[int] = set()
        self._stale: list[int] = []
        #: In km, as of the last `move_to`.
        self.positions = np.zeros((0, 2))

    def renew(self, state: ShiftState) -> None:
        self._tracks = {key: self._track(key, record) for key, record in state.vehicles.items()}
        self.ids = list(self._tracks)
        if not self.ids:
            return
        tracks = list(self._tracks.values())
        records = [track.record for track in tracks]
        # Vehicle i's leg runs from 2i to 2i + 1 on one axis, so that one search finds them all.
        lengths = np.array([len(track.shares) for track in tracks])
        self._offsets = 2.0 * np.arange(len(tracks))
        self._axis = np.concatenate([t.shares for t in tracks]) + self._offsets.repeat(lengths)
        points = np.concatenate([track.points for track in tracks])
        self._points = points[:, 0] + 1j * points[:, 1]
        self._last = lengths.cumsum() - 1
        legs = [record.leg for record in records]
        self._times = np.array([(leg.paced_from, leg.arrive) if leg else (0, 0) for leg in legs])
        self._sightings = Sightings(state, self._ground)
        self._loads = [len(record.aboard) for record in records]
        self._broken = {at for at, record in enumerate(records) if record.broken_at is not None}
        self._hours = np.array([_hours(record) for record in records])

    def _track(self, key: str, record: VehicleRecord) -> _Track:
        known, leg = self._tracks.get(key), record.leg
        if known and known.record.leg is leg and known.record.place is record.place:
            return known if known.record is record else known._replace(record=record)
        if leg is None:
            return _Track(record, self._ground.points([record.place] * 2), np.array([0.0, 1.0]))
        points = self._ground.line(record.place, leg.to, leg.path)
        shares = np.linspace(0, 1, len(points))
        if leg.path and len(leg.path.minutes) == len(points) and leg.path.minutes[-1] > 0:
            shares = np.array(leg.path.minutes) / leg.path.minutes[-1]
        return _Track(record, points, shares)

    def move_to(self, now: float) -> None:
        if not self.ids:
            self.positions = np.zeros((0, 2))
            return
        leave, arrive = self._times.T
        self._gone = np.clip((now - leave) / np.maximum(arrive - leave, 1e-9), 0, 1)
        along = self._offsets + self._gone
        here = np.interp(along, self._axis, self._points)
        ahead = np.minimum(np.searchsorted(self._axis, along, side="right"), self._last)
        step = self._points[ahead] - self._points[ahead - 1]
        sighted = self._sightings
        here[sighted.vehicles], step[sighted.vehicles] = sighted.points, sighted.steps
        self.positions = np.column_stack([here.real, here.imag])
        self._stale = sighted.stale(now)
        headings = np.rint(-np.angle(step) / (2 * np.pi) * HEADINGS).astype(int) % HEADINGS
        self._headings = np.ma.masked_where(step == 0, headings).tolist()  # `None` for standing.
        self._looks = 2 * np.where(step == 0, HEADINGS, headings) + np.sign(self._loads)
        self._on_duty = (self._hours[:, 0] <= now) & (now <= self._hours[:, 1])
        self._on_duty[self._stale] = False  # Drawn as faint.

    def position_of(self, key: str) -> np.ndarray:
        return self.positions[self.ids.index(key)]

    def way_ahead(self, key: str) -> np.ndarray:
        """What is left of a vehicle's leg: two points at least."""
        track, index = self._tracks[key], self.ids.index(key)
        passed = np.searchsorted(track.shares[:-1], self._gone[index], side="right")
        if index in self._sightings.vehicles:
            nearest = np.linalg.norm(track.points - self.positions[index], axis=1).argmin()
            passed = min(nearest + 1, len(track.points) - 1)
        return np.vstack([self.positions[index], track.points[passed:]])

    def paint(self, frame: Frame, chosen: str | None, fade: bool) -> None:
        """All but the chosen one, which goes on top of its route."""
        pixels = frame.camera.pixels(self.positions)
        frame.targets.add_vehicles(pixels, self.ids)
        in_view = np.flatnonzero(frame.camera.sees(pixels)).tolist()
        seen = [index for index in in_view if self.ids[index] != chosen]
        small = len(seen) * _ROOM_FOR_LARGE > frame.camera.width * frame.camera.height
        if small or _is_heap(pixels[seen]):
            opacity = np.where(self._on_duty[seen] & (not fade), 1, FADED)
            _small_vehicles(frame.sprites).put(
                frame.painter, pixels[seen], self._looks[seen], opacity
            )
            self._tag_stale(frame, pixels, seen)
            return
        spots = pixels.tolist()
        for index in seen:
            frame.painter.setOpacity(1 if self._on_duty[index] and not fade else FADED)
            sprite = frame.sprites.vehicle(self._headings[index], self._loads[index], False)
            frame.put(sprite, *spots[index])
        frame.painter.setOpacity(1)
        for index in sorted(self._broken.intersection(seen)):
            seen.remove(index)
            name = tr("{vehicle} broken down").format(vehicle=self.ids[index])
            x, y = spots[index]
            frame.tag(frame.sprites.tag(name, "late", "on_accent"), x, y, gap=16, must=True)
        seen = self._tag_stale(frame, pixels, seen)
        if not fade and len(seen) <= _MOST_NAMED:
            names = names_by_spot({self.ids[index]: spots[index] for index in seen})
            for x, y in names:
                frame.keep_clear(x, y)
            for (x, y), name in names.items():
                frame.tag(frame.sprites.tag(name), x, y, gap=16)

    def _tag_stale(self, frame: Frame, pixels: np.ndarray, seen: list[int]) -> list[int]:
        """Returns the others."""
        stale = set(self._stale).intersection(seen)
        for index in sorted(stale)[:_MOST_NAMED]:
            tag = frame.sprites.tag(self.name_of(index), "at_risk", "on_accent")
            x, y = pixels[index].tolist()
            frame.tag(tag, x, y, gap=16, must=len(stale) <= _FEW)
        return [index for index in seen if index not in stale]

    def name_of(self, index: int) -> str:
        key = self.ids[index]
        return tr("{vehicle} · GPS stale").format(vehicle=key) if index in self._stale else key

    def paint_chosen(self, frame: Frame, key: str) -> None:
        index = self.ids.index(key)
        x, y = frame.camera.pixels(self.positions[index]).tolist()
        sprite = frame.sprites.vehicle(self._headings[index], self._loads[index], False, True)
        frame.put(sprite, x, y)
        frame.keep_clear(x, y, 13)
        frame.targets.add_vehicles(np.array([[x, y]]), [key])
        tag = frame.sprites.tag(self.name_of(index), "accent", "on_accent")
        frame.tag(tag, x, y, gap=21, must=True)


def _is_heap(pixels: np.ndarray) -> bool:
    """Judged by the middle half, as a few are always far out."""
    if len(pixels) <= _FEW:
        return False
    low, high = np.percentile(pixels, (25, 75), axis=0)
    return bool((2 * (high - low)).prod() < len(pixels) * _ROOM_IN_A_HEAP)


@lru_cache(maxsize=1)
def _small_vehicles(sprites: Sprites) -> Crowd:
    """For each heading and then for standing: empty, and loaded."""
    headings = (*range(HEADINGS), None)
    return Crowd([sprites.vehicle(each, load, small=True) for each in headings for load in (0, 1)])


def _hours(record: VehicleRecord) -> tuple[float, float]:
    """When it counts as on duty; always, while it has work."""
    if record.leg or record.serving:
        return -np.inf, np.inf
    end = record.vehicle.shift_end
    return record.vehicle.shift_start, np.inf if end is None else end


def names_by_spot(pixels: Mapping[str, Sequence[float]]) -> dict[tuple[float, float], str]:
    """Vehicles that hide each other share a name."""
    keys, spots = list(pixels), list(pixels.values())
    several = tr("{vehicle} and {count} more")
    names = {}
    for first, *others in piles(spots, _ONE_SPOT_PIXELS):
        (x, y), key = spots[first], keys[first]
        names[x, y] = several.format(vehicle=key, count=len(others)) if others else key
    return names
