from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QLabel, QLineEdit

from engine.model import Status
from engine.shift.events import Mode
from engine.shift.views.timeline import Activity
from gui.desk_model import Selection
from tests.gui.driver import column_of, words_in, write_scenario


def click_heading(user, table, column):
    header = table.horizontalHeader()
    at = header.viewport().rect().center()
    at.setX(header.sectionViewportPosition(column) + 20)
    user.click(header.viewport(), at)


def test_a_table_sorts_filters_and_selects(dispatcher):
    table = dispatcher.click_tab("requests").table
    dispatcher.until(lambda: column_of(table, 0) == ["R3", "R2", "R1"])
    click_heading(dispatcher, table, 0)
    assert column_of(table, 0) == ["R1", "R2", "R3"]
    dispatcher.click_row(table, "R2")
    assert dispatcher.model.selected_request == "R2"

    dispatcher.click(table.filter_box)
    for letter in "FRAGILE":
        dispatcher.press(letter)
    assert column_of(table, 0) == ["R1"]
    assert dispatcher.model.selected_request == "R2"
    assert dispatcher.record("R2").status is Status.PENDING, "typing A and R decided nothing"


def test_the_journal_says_who_decided(dispatcher):
    dispatcher.accept("R1")
    table = dispatcher.click_tab("journal").table
    dispatcher.until(lambda: "Accepted R1 for Near" in column_of(table, 2))
    assert column_of(table, 1)[column_of(table, 2).index("Accepted R1 for Near")] == "Dispatcher"


def test_the_timeline_shows_an_offer_before_it_is_taken_and_selects_by_click(dispatcher):
    chart = dispatcher.panel("timeline").chart

    def stops():
        targets = chart.drawing.targets if chart.drawing else []
        return [t for t in targets if t.span and t.span.activity is Activity.SERVICE]

    assert not stops()
    dispatcher.pick("R1")
    dispatcher.until(lambda: [stop.span.stop for stop in stops()] == ["pickup", "dropoff"])
    dispatcher.press(Qt.Key.Key_Escape)
    dispatcher.until(lambda: not stops())
    for wanted in (Selection("vehicle", "Far"), Selection("request", "R2")):
        target = next(t for t in chart.drawing.targets if t.selects == wanted)
        dispatcher.click(chart.viewport(), target.area.center().toPoint())
        assert dispatcher.model.selection == wanted


def test_a_lane_whose_work_is_out_of_sight_says_when_it_begins(dispatcher, monkeypatch):
    chips = []
    monkeypatch.setattr(
        "gui.panels.timeline.drawing.paint_chip", lambda _, text, *__, **___: chips.append(text)
    )
    dispatcher.accept("R1")
    chart = dispatcher.panel("timeline").chart
    dispatcher.model.select(None)
    chart.viewport().repaint()
    assert not chips
    chart.zoom(0.25)
    chart.viewport().repaint()
    assert set(chips) == {"Next stop 08:30 →"}


def test_the_timeline_draws_only_the_lanes_in_sight(user, tmp_path):
    fleet = "id,start_x,start_y\n" + "".join(f"V{n},{n},0\n" for n in range(500))
    user.open(write_scenario(tmp_path / "big", vehicles=fleet))
    chart = user.panel("timeline").chart
    user.model.select_vehicle("V400")

    def lanes():
        return {t.selects.id for t in chart.drawing.targets if t.selects.kind == "vehicle"}

    user.until(lambda: chart.drawing and "V400" in lanes())
    assert len(lanes()) < 20


def test_figures_follow_the_shift_to_its_end(user, tmp_path):
    user.open(write_scenario(tmp_path / "town"), Mode.AUTO)
    figures = user.click_tab("figures")
    user.run_flat_out()
    user.until(lambda: figures.tiles["served"].value.text() == "2")
    assert figures.tiles["revenue"].value.text() == "€100"
    user.until(lambda: user.window.banners)
    assert "2 served and 1 rejected" in user.window.banners[0].message.text()


def test_no_label_takes_text_as_markup(dispatcher):
    dispatcher.pick("R1")
    dispatcher.until(lambda: "<b>fragile</b>" in words_in(dispatcher.panel("details").cards))
    marked_up = [label for label in dispatcher.window.findChildren(QLabel) if "<b>" in label.text()]
    assert marked_up
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in marked_up)


def test_every_control_in_sight_has_a_name(dispatcher):
    dispatcher.pick("R1")
    kinds = (QAbstractButton, QAbstractItemView, QComboBox, QLineEdit)
    controls = [c for kind in kinds for c in dispatcher.desk.findChildren(kind)]
    reachable = [c for c in controls if c.isVisible() and c.isEnabled() and c.focusPolicy().value]
    assert len(reachable) > 10
    assert [control for control in reachable if not control.accessibleName()] == []


def test_no_two_actions_share_a_key(user):
    keys = [key.toString() for a in user.window.commands.values() for key in a.shortcuts()]
    assert len(keys) == len(set(keys)) > 20
