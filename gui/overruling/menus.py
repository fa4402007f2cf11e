"""The context menu of a request or a vehicle, made of the menu bar's own actions."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from gui.actions.action import Actions
from gui.desk_model import Selection

_GROUPS = {
    "request": (
        ("mark_done", "mark_arrived"),
        ("accept", "reject", "reject_with_reason"),
        ("fix", "move", "pin", "unassign", "assign", "hand_over", "take_back"),
        ("ready_now", "ready_later"),
        ("edit", "cancel", "no_show", "fail_delivery"),
        ("reveal", "customers_link"),
    ),
    "vehicle": (
        ("mark_done", "mark_arrived"),
        ("pin",),
        ("delay", "take_break", "leave_early", "break_down", "repair"),
        ("reveal", "follow", "export_run_sheet_pdf", "drivers_link"),
    ),
}


def menu_for(subject: Selection, actions: Actions, parent: QWidget) -> QMenu:
    """Holds only what can be done to `subject`, which must be the selection."""
    menu = QMenu(parent)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.addAction(subject.id.replace("&", "&&")).setEnabled(False)
    for group in _GROUPS[subject.kind]:
        menu.addSeparator()
        for name in group:
            if name in actions and actions[name].isEnabled():
                actions[name].setShortcutVisibleInContextMenu(True)
                menu.addAction(actions[name])
    return menu
