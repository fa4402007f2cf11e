"""The manual and the About box."""

from typing import TYPE_CHECKING

from engine.shift.views.language import tr
from gui.actions.action import Action, Menu

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def _show_manual(window: "MainWindow") -> None:
    from gui.help.manual import ManualWindow

    (window.findChild(ManualWindow) or ManualWindow(window)).bring_up()


def _show_about(window: "MainWindow") -> None:
    from gui.help.about import AboutWindow

    (window.findChild(AboutWindow) or AboutWindow(window)).bring_up()


MENU = Menu(
    tr("&Help"),
    (
        Action("manual", tr("Manual"), _show_manual, ("F1",)),
        Action("about", tr("About Fleetdesk"), _show_about),
    ),
)
