"""Zones and closed streets."""

import numpy as np
import shapely

from engine.model import Place, Zone
from engine.shift.state import ShiftState
from gui import theme
from gui.map import sprites
from gui.map.drawing import in_view, paths_of, pen, stroke
from gui.map.frame import Frame
from gui.map.ground import Ground


class Restrictions:
    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        self._zones: tuple[Zone, ...] = ()
        self._closed: tuple[Place, ...] = ()
        #: In km, one for each zone and for each closed street.
        self.areas: list[shapely.Geometry] = []
        self._streets: list[shapely.LineString] = []

    def renew(self, state: ShiftState) -> None:
        if state.scenario.zones is not self._zones:
            self._zones = state.scenario.zones
            self.areas = [self._area(zone) for zone in self._zones]
        if state.closed_streets is not self._closed:
            self._closed = state.closed_streets
            self._streets = [self._ground.street_at(place) for place in self._closed]

    def _area(self, zone: Zone) -> shapely.Geometry:
        polygons = [[self._ground.points(ring) for ring in rings] for rings in zone.polygons]
        whole = shapely.MultiPolygon([(outline, holes) for outline, *holes in polygons])
        return shapely.make_valid(whole, method="structure", keep_collapsed=False)

    def zones_at(self, x: float, y: float) -> list[Zone]:
        pairs = zip(self._zones, self.areas, strict=True)
        return [zone for zone, area in pairs if shapely.contains_xy(area, x, y)]

    def closure_at(self, x: float, y: float, within: float) -> Place | None:
        distances = shapely.distance(self._streets, shapely.Point(x, y))
        if not self._streets or distances.min() > within:
            return None
        return self._closed[int(distances.argmin())]

    def paint(self, frame: Frame) -> None:
        painter = frame.painter
        for zone, area in zip(self._zones, self.areas, strict=True):
            flat = in_view([area], frame.camera)
            if zone.service_area:
                edge = pen(theme.colour("muted"), 2, dashes=(10, 5))
            else:
                edge = pen(theme.colour("practice", 0.8), 1.5)
                for path in paths_of(flat, filled=True):
                    painter.fillPath(path, theme.colour("practice", 0.07))
            stroke(painter, shapely.boundary(flat), edge)
        if self._streets:
            self._paint_closures(frame)

    def _paint_closures(self, frame: Frame) -> None:
        barrier = pen(theme.colour("map_halo"), 3, dashes=(4, 5))
        streets = in_view(self._streets, frame.camera)
        stroke(frame.painter, streets, pen(theme.colour("late"), 6), barrier)
        middles = shapely.line_interpolate_point(self._streets, 0.5, normalized=True)
        for x, y in frame.camera.pixels(shapely.get_coordinates(middles)).tolist():
            frame.put(frame.sprites.sign(sprites.no_entry), x, y)

    def paint_names(self, frame: Frame) -> None:
        """Each on the top corner of its zone."""
        for zone, area in zip(self._zones, self.areas, strict=True):
            if len(corners := frame.camera.pixels(shapely.get_coordinates(area))):
                colour = "muted" if zone.service_area else "practice"
                x, y = corners[np.argmin(corners[:, 1])]
                frame.tag(frame.sprites.tag(zone.name, "panel", colour), x, y, gap=4)
