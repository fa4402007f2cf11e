"""What is shown, and how."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from engine.shift.views.language import tr
from engine.shift.views.units import Units
from gui.actions import calls
from gui.actions.action import Action, Menu, has_desk
from gui.panels import PANELS, PanelEntry

if TYPE_CHECKING:
    from gui.desk.page import DeskPage


def _on_desk(name: str, text: str, do: Callable[["DeskPage"], object], *keys: str) -> Action:
    return Action(name, text, lambda window: window.desk and do(window.desk), keys, has_desk)


def _panel_action(entry: PanelEntry) -> Action:
    return _on_desk(
        f"show_{entry.id}", entry.title, lambda d: d.docks.show_panel(entry.id), entry.keys
    )


def _theme_action(name: str, text: str) -> Action:
    return Action(
        f"theme_{name}",
        text,
        lambda window: window.set_theme(name),
        checked=lambda window: window.theme_name == name,
    )


def _units_action(units: Units, text: str) -> Action:
    return Action(
        f"units_{units}",
        text,
        lambda window: window.set_units(units),
        checked=lambda window: window.units is units,
    )


MENU = Menu(
    tr("&View"),
    (
        *(_panel_action(entry) for entry in PANELS),
        _on_desk("reset_layout", tr("Put the panels back"), lambda desk: desk.docks.reset()),
        None,
        calls.FIND,
        calls.FOLLOW,
        _on_desk("zoom_in", tr("Zoom in"), lambda desk: desk.map.zoom_in(), "+", "="),
        _on_desk("zoom_out", tr("Zoom out"), lambda desk: desk.map.zoom_out(), "-"),
        _on_desk("fit_all", tr("Show the whole fleet"), lambda desk: desk.map.fit_all(), "0"),
        None,
        calls.SOUND,
        Menu(
            tr("Theme"),
            (
                _theme_action("system", tr("As the system")),
                _theme_action("light", tr("Light")),
                _theme_action("dark", tr("Dark")),
            ),
        ),
        Menu(
            tr("Units"),
            (
                _units_action(Units.KILOMETRES, tr("Kilometres")),
                _units_action(Units.MILES, tr("Miles")),
            ),
        ),
    ),
)
