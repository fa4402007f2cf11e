"""Dragging, right-clicking and typing, routed by Qt as a real mouse's and keyboard's are."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from gui.panels.timeline.drawing import AXIS_HEIGHT, LANE_HEIGHT, TOP

LEFT = Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


def row_point(view, key):
    """This and the next few give a widget and a point in it."""
    index = view.rows.index(view.rows.row_of(key), 0)
    view.scrollTo(index)
    return view.viewport(), view.visualRect(index).center()


def lane_point(desk, vehicle, minute=None):
    """With no minute, on the lane's name; with no vehicle, in the unassigned lane."""
    chart = desk.docks.panel("timeline").chart
    chart.viewport().repaint()
    top = AXIS_HEIGHT
    if vehicle is not None:
        top = TOP + list(desk.model.state.vehicles).index(vehicle) * LANE_HEIGHT
        top -= chart.verticalScrollBar().value()
    x = 40 if minute is None else round(chart.drawing.x(minute))
    return chart.viewport(), QPoint(x, top + LANE_HEIGHT // 2)


def targets_of(desk):
    chart = desk.docks.panel("timeline").chart
    chart.viewport().repaint()
    return chart.drawing.targets


def stop_point(desk, request, stop=""):
    """With no stop, its chip in the unassigned lane."""
    target = next(
        target
        for target in targets_of(desk)
        if target.selects.id == request and (target.span.stop if target.span else "") == stop
    )
    return desk.docks.panel("timeline").chart.viewport(), target.area.center().toPoint()


def _in_window(spot):
    widget, point = spot
    return widget.window().windowHandle(), widget.mapTo(widget.window(), point)


def lift(spot):
    window, point = _in_window(spot)
    QTest.mousePress(window, LEFT, pos=point)
    QTest.mouseMove(window, point + QPoint(15, 0))


def carry_to(spot):
    QTest.mouseMove(*_in_window(spot))


def drop_at(spot):
    window, point = _in_window(spot)
    QTest.mouseMove(window, point)
    QTest.mouseRelease(window, LEFT, pos=point)


def menu_at(spot):
    widget, point = spot
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, widget.mapToGlobal(point))
    QApplication.sendEvent(widget, event)
    return QApplication.activePopupWidget()


def choose(user, spot, text):
    """From the context menu there."""
    menu = menu_at(spot)
    entries = {action.text(): action for action in menu.actions()}
    user.click(menu, menu.actionGeometry(entries[text]).center())
    user.window.activateWindow()
    user.until(QApplication.focusWidget)
    return user.desk.hands.slip


def write(text):
    for letter in text:
        QTest.keyClicks(QApplication.focusWidget(), letter)


def route_of(user, vehicle):
    plan = user.model.state.vehicles[vehicle].plan
    return [f"{stop.kind} {stop.request}" for stop in plan if stop.request]
