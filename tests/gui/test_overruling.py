from PySide6.QtCore import QPoint, Qt

from engine.model import Status
from engine.shift.commands import Accept, SetPaused, SetSpeed
from gui.desk_model import Selection
from tests.gui.driver import words_in, write_scenario
from tests.gui.hands import (
    CTRL,
    SHIFT,
    carry_to,
    choose,
    drop_at,
    lane_point,
    lift,
    menu_at,
    route_of,
    row_point,
    stop_point,
    write,
)

Keys = Qt.Key


def tag_of(user):
    return user.desk.hands.drag.tag.view.card.spoken


def test_a_drag_from_the_inbox_shows_its_cost_and_changes_nothing_until_dropped(dispatcher):
    dispatcher.pick("R1")
    lift(row_point(dispatcher.panel("inbox").requests, "R1"))
    carry_to(lane_point(dispatcher.desk, "Far"))
    dispatcher.until(lambda: "+€12 · +12.0 km" in tag_of(dispatcher))
    assert dispatcher.model.offer.vehicle == "Far"
    assert dispatcher.record("R1").status is Status.PENDING
    drop_at(lane_point(dispatcher.desk, "Far"))
    dispatcher.until(lambda: dispatcher.record("R1").status is Status.ACCEPTED)
    assert dispatcher.record("R1").request.vehicle == "Far"


def test_escape_gives_up_a_drag(dispatcher):
    lift(stop_point(dispatcher.desk, "R1"))
    carry_to(lane_point(dispatcher.desk, "Far"))
    assert dispatcher.desk.hands.drag.command.vehicle == "Far"
    dispatcher.press(Keys.Key_Escape)
    drop_at(lane_point(dispatcher.desk, "Far"))
    dispatcher.accept("R2")
    assert dispatcher.record("R1").status is Status.PENDING


def test_a_stop_is_dragged_along_its_lane_and_then_off_it(dispatcher):
    desk = dispatcher.desk
    dispatcher.accept("R1")
    dispatcher.accept("R2")
    assert route_of(dispatcher, "Near") == ["pickup R1", "pickup R2", "dropoff R1", "dropoff R2"]
    lift(stop_point(desk, "R1", "dropoff"))
    drop_at(lane_point(desk, "Near", 42))
    dispatcher.until(lambda: route_of(dispatcher, "Near")[-1] == "dropoff R1")

    lift(stop_point(desk, "R1", "dropoff"))
    drop_at(lane_point(desk, None, 20))
    dispatcher.until(lambda: "R1" in dispatcher.model.state.unassigned)
    dispatcher.until(lambda: "R1 has no vehicle" in words_in(dispatcher.panel("inbox").alerts))
    dispatcher.press(Keys.Key_U, SHIFT)
    dispatcher.until(lambda: dispatcher.record("R1").vehicle == "Near")


def test_a_row_of_the_table_is_dragged_to_a_vehicle_on_the_map(dispatcher):
    table, view = dispatcher.click_tab("requests").table, dispatcher.desk.map
    dispatcher.until(lambda: "R2" in table.rows.keys)
    lift(row_point(table, "R2"))
    dispatcher.until(dispatcher.panel("timeline").isEnabled)
    view.canvas.viewport().repaint()
    x, y = view.canvas.camera.pixels(view.picture.fleet.position_of("Far")[None])[0]
    drop_at((view.canvas.viewport(), QPoint(round(x), round(y))))
    dispatcher.until(lambda: dispatcher.record("R2").vehicle == "Far")


def test_a_rule_is_broken_only_after_a_warning_and_the_breach_stays_on_show(dispatcher):
    hands = dispatcher.desk.hands
    lift(stop_point(dispatcher.desk, "R1"))
    drop_at(lane_point(dispatcher.desk, "Tiny"))
    dispatcher.until(lambda: hands.slip)
    breach = hands.slip.card.card.lines[0].text
    for stray in (Keys.Key_Return, Keys.Key_R):
        dispatcher.press(stray)
    dispatcher.qtbot.wait(100)
    assert dispatcher.record("R1").status is Status.PENDING
    dispatcher.press(Keys.Key_Return, CTRL)
    dispatcher.until(lambda: dispatcher.record("R1").vehicle == "Tiny" and hands.slip is None)
    for cards in (dispatcher.panel("details").cards, dispatcher.panel("inbox").alerts):
        dispatcher.until(lambda cards=cards: breach in words_in(cards))
    chart = dispatcher.panel("timeline").chart
    _, point = stop_point(dispatcher.desk, "R1", "pickup")
    assert breach in chart.drawing.tip(chart.target_at(point.toPointF()))


def test_keys_alone_move_a_request_to_a_place_in_a_route(dispatcher):
    dispatcher.model.send(Accept("R2", "Far"))
    dispatcher.accept("R1")
    dispatcher.press(Keys.Key_M)
    slip = dispatcher.desk.hands.slip
    dispatcher.until(lambda: len(slip.choices.rows.keys) == 3)
    assert slip.choices.rows.keys[-1] == "Tiny"
    write("far")
    dispatcher.until(lambda: slip.choices.rows.keys == ["Far"])
    for key in (Keys.Key_Tab, Keys.Key_End, Keys.Key_Return):
        dispatcher.press(key)
    expected = ["pickup R2", "dropoff R2", "pickup R1", "dropoff R1"]
    dispatcher.until(lambda: route_of(dispatcher, "Far") == expected)
    assert dispatcher.desk.hands.slip is None


def test_of_a_large_fleet_the_most_promising_vehicles_are_listed(user, tmp_path):
    fleet = "".join(f"V{far},0,{far}\n" for far in range(30, 0, -1))
    user.open(write_scenario(tmp_path / "town", vehicles=f"id,start_x,start_y\n{fleet}"))
    user.click_row(user.panel("inbox").requests, "R1")
    user.press(Keys.Key_M)
    choices = user.desk.hands.slip.choices
    user.until(lambda: choices.rows.keys)
    assert choices.rows.keys[:3] == ["V1", "V2", "V3"]
    user.press(Keys.Key_Down)
    user.press(Keys.Key_Return)
    user.until(lambda: user.record("R1").vehicle == "V2")


def test_undo_and_redo_say_what_they_will_do(dispatcher):
    undo, redo = (dispatcher.window.commands[name] for name in ("undo", "redo"))
    dispatcher.accept("R1")
    dispatcher.press(Keys.Key_U)
    dispatcher.until(lambda: undo.text() == "Undo unassigning R1")
    dispatcher.press(Keys.Key_Z, CTRL)
    dispatcher.until(lambda: redo.text() == "Redo unassigning R1")
    assert (dispatcher.record("R1").vehicle, undo.text()) == ("Near", "Undo accepting R1")
    dispatcher.press(Keys.Key_Z, CTRL | SHIFT)
    dispatcher.until(lambda: dispatcher.record("R1").vehicle is None)


def test_undo_says_when_the_fleet_has_moved_too_far(dispatcher):
    dispatcher.accept("R1")
    for command in (SetSpeed(6000), SetPaused(False)):
        dispatcher.model.send(command)
    dispatcher.until(lambda: dispatcher.record("R1").status is Status.SERVED)
    dispatcher.press(Keys.Key_Z, CTRL)
    dispatcher.until(lambda: dispatcher.window.toast.property("tone") == "late")
    assert "R1" in dispatcher.window.toast.text()
    assert dispatcher.record("R1").status is Status.SERVED


def test_optimising_changes_nothing_until_it_is_applied(dispatcher):
    dispatcher.model.send(Accept("R1", "Far"))
    dispatcher.until(lambda: dispatcher.record("R1").vehicle == "Far")

    def propose():
        dispatcher.click(dispatcher.panel("timeline").optimise)
        slip = dispatcher.desk.hands.slip
        dispatcher.until(lambda: slip.proposal or slip.progress.value() > 10)
        if slip.proposal is None:
            dispatcher.click(slip.confirm)
        dispatcher.until(lambda: "Takes R1 from Far" in words_in(slip.changes))
        return slip

    dispatcher.click(propose().back)
    dispatcher.until(lambda: dispatcher.model.snapshot.proposal is None)
    assert dispatcher.record("R1").vehicle == "Far"
    slip = propose()
    dispatcher.click_row(slip.changes, "Near")
    assert [stop.request for stop in dispatcher.model.offer.plan] == ["R1", "R1"]
    dispatcher.click(slip.confirm)
    dispatcher.until(lambda: dispatcher.record("R1").vehicle == "Near")


def test_a_context_menu_selects_its_subject_and_holds_only_what_can_be_done(dispatcher):
    dispatcher.accept("R1")
    menu = menu_at(row_point(dispatcher.panel("inbox").requests, "R2"))
    entries = [action.text() for action in menu.actions()]
    menu.close()
    assert dispatcher.model.selection == Selection("request", "R2")
    assert "Reject" in entries and "Unassign" not in entries
    choose(dispatcher, stop_point(dispatcher.desk, "R1", "pickup"), "Unassign")
    dispatcher.until(lambda: dispatcher.record("R1").held)


def test_e_opens_the_selected_request_for_editing(dispatcher):
    dispatcher.accept("R1")
    dispatcher.press(Keys.Key_E)
    dispatcher.until(lambda: dispatcher.model.draft and dispatcher.model.draft.id == "R1")
