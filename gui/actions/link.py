"""The link, and the links that it hands to drivers and customers."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication

from engine.shift.views.language import tr
from gui.actions.action import Action, with_shift
from gui.desk_model import Kind

if TYPE_CHECKING:
    from gui.main_window import MainWindow


def _show_settings(window: "MainWindow") -> None:
    from gui.link.window import LinkWindow

    assert window.desk is not None
    shown = (each for each in window.findChildren(LinkWindow) if each.isVisible())
    (next(shown, None) or LinkWindow(window, window.desk.link)).bring_up()


def _is_on(window: "MainWindow") -> bool:
    """If it is not, the user is led to its switch."""
    assert window.desk is not None
    if window.desk.link.server is None:
        window.toast.tell(tr("Turn the link on first"))
        _show_settings(window)
    return window.desk.link.server is not None


def _show_drivers_link(window: "MainWindow") -> None:
    from gui.link.driver_slip import DriverSlip

    desk = window.desk
    if desk is not None and desk.model.selected_vehicle is not None and _is_on(window):
        desk.hands.open(DriverSlip(desk.model, desk.link, desk.model.selected_vehicle))


def _copy_customers_link(window: "MainWindow") -> None:
    from engine.link import tokens

    desk = window.desk
    if desk is None or (record := desk.model.selected_record) is None or not _is_on(window):
        return
    key, state = record.request.id, desk.model.state
    key = state.legs[key].whole if key in state.legs else key
    if url := desk.link.issue(tokens.Kind.CUSTOMER, key):
        QGuiApplication.clipboard().setText(url)
        text = tr("Copied the customer's link for {request}")
        if desk.link.is_local:
            text = tr("Copied the link for {request}. As yet it opens on this computer only.")
        window.toast.tell(text.format(request=key))


ACTIONS = (
    Action(
        "link",
        tr("Link to orders, drivers and GPS…"),
        _show_settings,
        enabled=with_shift(lambda model: model.kind is not Kind.REPLAY),
    ),
    Action(
        "drivers_link",
        tr("Driver's QR code…"),
        _show_drivers_link,
        enabled=with_shift(lambda model: model.can_decide and model.selected_vehicle),
    ),
    Action(
        "customers_link",
        tr("Copy the customer's link"),
        _copy_customers_link,
        enabled=with_shift(lambda m: m.can_decide and m.selected_record and not m.batch),
    ),
)
