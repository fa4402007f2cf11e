"""Water whose outline is cut at the extract's edge: the sea, and great lakes and rivers."""

import numpy as np
import shapely

from engine.travel.basemap.layers import Bounds, Layer

#: How far to either side of a coastline to look for sea and land, in degrees (about 1 cm).
_STEP_ASIDE = 1e-7
#: Water has bridges and piers, but far less street than this share of the land's.
_STREETS_OVER_WATER = 0.25


def sea(coastlines: list[shapely.LineString], bounds: Bounds) -> np.ndarray:
    """The polygons to the right of the coastlines, where OpenStreetMap puts the water."""
    if not coastlines:
        return np.array([], dtype=object)
    faces = _faces(coastlines, bounds)
    points, owners = shapely.get_coordinates(coastlines, return_index=True)
    steps, joined = np.diff(points, axis=0), np.diff(owners) == 0
    lengths = np.linalg.norm(steps, axis=1)
    real = joined & (lengths > 0)
    middles, steps, lengths = (points[:-1] + steps / 2)[real], steps[real], lengths[real]
    right = steps[:, ::-1] * (1, -1) / lengths[:, None] * _STEP_ASIDE

    def shore_of_each_face(probes: np.ndarray) -> np.ndarray:
        face, probe = shapely.STRtree(shapely.points(probes)).query(faces, predicate="contains")
        return np.bincount(face, lengths[probe], minlength=len(faces))

    # A vote, so that one stretch drawn the wrong way round does not flood the town.
    return faces[shore_of_each_face(middles + right) > shore_of_each_face(middles - right)]


def cut_water(banks: list[shapely.LineString], bounds: Bounds, streets: Layer) -> np.ndarray:
    """The polygons of a lake or river of which only some banks are known.

    Banks may run either way, so water is told from land by its lack of streets.
    """
    faces = _faces(banks, bounds, directed=False)
    face, street = streets.index.query(faces, predicate="contains")
    lengths = np.bincount(face, shapely.length(streets.shapes[street]), minlength=len(faces))
    density = lengths / shapely.area(faces)
    return faces[density < _STREETS_OVER_WATER * density.max(initial=0)]


def _faces(lines: list[shapely.LineString], bounds: Bounds, directed: bool = True) -> np.ndarray:
    """The pieces into which lines cut the extract, once their loose ends reach its edge."""
    frame = shapely.box(*bounds)
    joined = shapely.get_parts(
        shapely.line_merge(shapely.multilinestrings(lines), directed=directed)
    )
    loose = joined[~shapely.is_closed(joined)]
    ends = np.concatenate([shapely.get_point(loose, 0), shapely.get_point(loose, -1)])
    ties = [_past_the_edge(end, bounds) for end in ends[shapely.intersects(frame, ends)]]
    cuts = shapely.union_all([frame.exterior, *joined, *ties])
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(cuts)))
    return faces[shapely.contains(frame, shapely.point_on_surface(faces))]


def _past_the_edge(end: shapely.Point, bounds: Bounds) -> shapely.LineString:
    west, south, east, north = bounds
    x, y = end.x, end.y
    exits = [(west - 1, y), (east + 1, y), (x, south - 1), (x, north + 1)]
    nearest = int(np.argmin([x - west, east - x, y - south, north - y]))
    return shapely.LineString([(x, y), exits[nearest]])
