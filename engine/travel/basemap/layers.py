"""What a base map is made of."""

from collections.abc import Mapping, Sequence
from enum import StrEnum
from functools import cached_property

import numpy as np
import shapely

from engine.travel.projection import Projection

#: West, south, east and north.
Bounds = tuple[float, float, float, float]


class Kind(StrEnum):
    """The values are stored in shift logs."""

    PARK = "park"
    WATER = "water"
    SQUARE = "square"
    BUILDING = "building"
    STREAM = "stream"
    RIVER = "river"
    RAIL = "rail"
    TUNNEL = "tunnel"
    PATH = "path"
    SERVICE = "service"
    PEDESTRIAN = "pedestrian"
    MINOR = "minor"
    SECONDARY = "secondary"
    PRIMARY = "primary"
    MOTORWAY = "motorway"
    TOWN = "town"
    DISTRICT = "district"
    NEIGHBOURHOOD = "neighbourhood"


AREAS = (Kind.PARK, Kind.WATER, Kind.SQUARE, Kind.BUILDING)
PLACES = (Kind.TOWN, Kind.DISTRICT, Kind.NEIGHBOURHOOD)
#: The greatest first.
STREETS = (Kind.MOTORWAY, Kind.PRIMARY, Kind.SECONDARY, Kind.MINOR, Kind.PEDESTRIAN, Kind.SERVICE)


class Layer:
    """Shapes of one kind: polygons for `AREAS`, points for `PLACES`, and otherwise lines."""

    def __init__(
        self, shapes: Sequence | np.ndarray = (), names: Sequence[str] | np.ndarray = ()
    ) -> None:
        self.shapes = np.array(shapes, dtype=object)
        self.names = np.array(names if len(names) else [""] * len(shapes), dtype=object)

    def __len__(self) -> int:
        return len(self.shapes)

    @cached_property
    def index(self) -> shapely.STRtree:
        return shapely.STRtree(self.shapes)

    def near(self, bounds: Bounds) -> np.ndarray:
        """The positions of the shapes whose boxes meet `bounds`, in order."""
        return np.sort(self.index.query(shapely.box(*bounds)))

    def clipped(self, bounds: Bounds) -> "Layer":
        near = self.near(bounds)
        cut = shapely.clip_by_rect(self.shapes[near], *bounds)
        parts, owners = shapely.get_parts(cut, return_index=True)
        whole = ~shapely.is_empty(parts)
        return Layer(parts[whole], self.names[near][owners][whole])


class BaseMap:
    """In degrees, with longitude as x, until it is `flattened`."""

    def __init__(self, bounds: Bounds, layers: Mapping[Kind, Layer]) -> None:
        self.bounds = bounds
        self._layers = {kind: layers.get(kind) or Layer() for kind in Kind}

    def __getitem__(self, kind: Kind) -> Layer:
        return self._layers[kind]

    def flattened(self, projection: Projection) -> "BaseMap":
        """The same map in km."""

        def flatten(points: np.ndarray) -> np.ndarray:
            return np.column_stack(projection.xy(lat=points[:, 1], lon=points[:, 0]))

        west, south, east, north = flatten(np.reshape(self.bounds, (2, 2))).ravel().tolist()
        layers = {
            kind: Layer(shapely.transform(layer.shapes, flatten), layer.names)
            for kind, layer in self._layers.items()
        }
        return BaseMap((west, south, east, north), layers)
