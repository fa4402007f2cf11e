"""How each kind of thing on the base map looks. `zoom` is log2 of the pixels to the km."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QColor, QFont

from engine.travel.basemap import Kind
from gui.map.drawing import mixed
from gui.theme import Palette

#: Pixels of width at each of `_ZOOMS`; zero is not drawn.
_ZOOMS = (1, 3, 5, 6, 7, 8, 9, 10, 11, 13)
_WIDTHS = {
    Kind.STREAM: (0, 0, 0, 0, 0.8, 1, 1.5, 2.5, 4, 10),
    Kind.RIVER: (0.6, 1, 1.5, 2, 2.5, 4, 6, 10, 16, 40),
    Kind.TUNNEL: (0, 0, 0.8, 1, 1.5, 2.5, 4, 6, 10, 30),
    Kind.PATH: (0, 0, 0, 0, 0, 0, 0.9, 1, 1.8, 5),
    Kind.RAIL: (0, 0, 0.6, 0.7, 0.8, 0.9, 1, 1, 1.5, 3),
    Kind.SERVICE: (0, 0, 0, 0, 0, 0.9, 2, 3.5, 7, 24),
    Kind.PEDESTRIAN: (0, 0, 0, 0, 0.8, 2, 4, 7, 12, 40),
    Kind.MINOR: (0, 0.3, 0.6, 0.8, 1.6, 3.2, 6, 11, 19, 60),
    Kind.SECONDARY: (0, 0.6, 1, 1.8, 3, 5, 8, 13, 22, 70),
    Kind.PRIMARY: (0.4, 0.8, 1.6, 2.4, 3.6, 5.5, 9, 14, 24, 76),
    Kind.MOTORWAY: (0.8, 1.4, 2.2, 3, 4.2, 6.5, 10, 16, 27, 84),
}
#: From the bottom up.
LINES = tuple(_WIDTHS)
#: A narrower street has no room for a casing, and is drawn in one stronger colour.
_CASED_FROM = 1.5
BUILDINGS_FROM = 8.25


class LineStyle(NamedTuple):
    width: float
    colour: str
    casing: str | None = None
    dashes: tuple[float, ...] = ()


class TextStyle(NamedTuple):
    from_zoom: float
    to_zoom: float
    pixels: int
    weight: QFont.Weight = QFont.Weight.Normal
    capitals: bool = False
    italic: bool = False


#: In order of precedence, where there is not room for all.
TEXTS = {
    Kind.TOWN: TextStyle(0, 7.25, 16, QFont.Weight.DemiBold),
    Kind.DISTRICT: TextStyle(4.5, 10.25, 11, QFont.Weight.DemiBold, capitals=True),
    Kind.NEIGHBOURHOOD: TextStyle(7.5, 10.25, 10, QFont.Weight.Medium, capitals=True),
    Kind.MOTORWAY: TextStyle(4.5, 99, 11, QFont.Weight.Medium),
    Kind.PRIMARY: TextStyle(6, 99, 11, QFont.Weight.Medium),
    Kind.SECONDARY: TextStyle(7, 99, 11),
    Kind.RIVER: TextStyle(6, 99, 11, italic=True),
    Kind.MINOR: TextStyle(8.25, 99, 10),
    Kind.PEDESTRIAN: TextStyle(8.75, 99, 10),
    Kind.WATER: TextStyle(4, 99, 11, italic=True),
    Kind.PARK: TextStyle(7, 99, 10, italic=True),
    Kind.SQUARE: TextStyle(9, 99, 10, italic=True),
    Kind.SERVICE: TextStyle(10, 99, 10),
}


def line_style(kind: Kind, zoom: float, colours: Palette) -> LineStyle | None:
    width = float(np.interp(zoom, _ZOOMS, _WIDTHS[kind]))
    if width < 0.35:
        return None
    if kind in (Kind.STREAM, Kind.RIVER):
        return LineStyle(width, colours.water)
    if kind is Kind.RAIL:
        return LineStyle(width, mixed(colours.land, colours.map_label, 0.25))
    if kind is Kind.TUNNEL:
        return LineStyle(width, mixed(colours.land, colours.map_label, 0.1), dashes=(6, 4))
    if kind is Kind.PATH:
        return LineStyle(width, mixed(colours.land, colours.street_minor, 0.8))
    fill, casing = _street_colours(kind, colours)
    if width >= _CASED_FROM:
        return LineStyle(width, fill, casing)
    return LineStyle(width, fill if colours.is_dark else casing)


def area_colour(kind: Kind, colours: Palette) -> str:
    if kind is Kind.SQUARE:
        return mixed(colours.land, colours.street_minor, 0.5)
    return getattr(colours, kind.value)


def text_colour(kind: Kind, colours: Palette) -> str:
    if kind in (Kind.WATER, Kind.RIVER):
        return mixed(colours.map_label, colours.accent, 0.4)
    if kind is Kind.PARK:
        return mixed(colours.map_label, colours.on_time, 0.5)
    return colours.text if kind is Kind.TOWN else colours.map_label


def beyond_the_map(colours: Palette) -> str:
    return mixed(colours.land, colours.street_casing, 0.6 if colours.is_dark else 0.22)


def _street_colours(kind: Kind, colours: Palette) -> tuple[str, str]:
    if kind in (Kind.SERVICE, Kind.PEDESTRIAN):
        fill = mixed(colours.land, colours.street_minor, 0.65)
        return fill, mixed(colours.land, colours.street_casing, 0.6)
    if kind is Kind.MINOR:
        return colours.street_minor, colours.street_casing
    rank = (Kind.SECONDARY, Kind.PRIMARY, Kind.MOTORWAY).index(kind)
    if colours.is_dark:
        return _lit(colours.street_major, 0.05 * rank - 0.03), colours.street_casing
    fill = _lit(colours.street_major, 0.02 - 0.06 * rank)
    return fill, mixed(_lit(fill, -0.25), colours.street_casing, 0.85 - 0.12 * rank)


def _lit(colour: str, by: float) -> str:
    old = QColor(colour)
    lightness = min(max(old.lightnessF() + by, 0.0), 1.0)
    return QColor.fromHslF(old.hslHueF(), old.hslSaturationF(), lightness).name()
