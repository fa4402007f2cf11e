import pytest
from PySide6.QtCore import Qt

from engine.formats.scenario import read_scenario
from engine.formats.sheets import Context, Sheet
from engine.storage.log import ShiftLog
from engine.studies.simulate import simulate
from gui.report.shifts import ShiftsWindow
from gui.report.window import ReportWindow
from tests.gui.driver import SETTINGS, write_scenario
from tests.gui.paper import choose_file, pages_of, save_as, shown

CTRL = Qt.KeyboardModifier.ControlModifier
VAN = "id,start_x,start_y,driver\nVan,0,0,Day driver\n"
LONG_NOTE = " ".join(f"word{number}" for number in range(400))


def played(folder, requests, settings=SETTINGS, vehicles=VAN):
    scenario = read_scenario(write_scenario(folder, requests, vehicles, settings))
    with ShiftLog.create(folder.with_suffix(".shift"), batched=True) as log:
        simulate(scenario, sink=log)
    return folder.with_suffix(".shift")


def replay_at_its_end(user, log):
    user.open(log)
    user.model.source.seek(1e6)
    user.until(lambda: user.model.state.closed)


def test_a_run_sheet_has_the_stops_ahead_and_a_note_as_it_was_typed(dispatcher, tmp_path):
    dispatcher.accept("R1")
    dispatcher.press(Qt.Key.Key_P, CTRL)
    assert save_as(dispatcher, tmp_path / "Week 3.4") == f"Saved {tmp_path / 'Week 3.4.pdf'}"
    (page,) = pages_of(tmp_path / "Week 3.4.pdf")
    for words in ("Near", "Test <b>town</b>", "08:30", "Drop off R1", "<b>fragile</b>", "1 of 1"):
        assert words in page


def test_a_long_day_and_a_long_note_go_over_pages_with_nothing_lost(user, tmp_path):
    rows = [f"V{n},{n},1,0401{n:03},{LONG_NOTE if n == 5 else ''}\n" for n in range(40)]
    requests = "id,pickup_x,pickup_y,phone,notes\n" + "".join(rows)
    replay_at_its_end(user, played(tmp_path / "day", requests))
    user.window.commands["export_run_sheets_pdf"].trigger()
    save_as(user, tmp_path / "run.pdf")
    pages = pages_of(tmp_path / "run.pdf")
    assert len(pages) > 3
    for number, page in enumerate(pages, start=1):
        assert "Day driver" in page and "Ask for" in page and f"{number} of {len(pages)}" in page
    words = " ".join(pages).split()
    assert [word for word in words if word.startswith("word")] == LONG_NOTE.split()
    assert {f"0401{n:03}" for n in range(40)} <= set(words)


@pytest.mark.parametrize(
    ("action", "name", "why"),
    [("run_sheets_pdf", "a.pdf", "No vehicle has any stops"), ("routes_gpx", "a.gpx", "latitudes")],
)
def test_an_export_that_cannot_be_made_says_why(dispatcher, tmp_path, action, name, why):
    if name == "a.gpx":
        dispatcher.accept("R1")
    dispatcher.window.commands[f"export_{action}"].trigger()
    assert why in save_as(dispatcher, tmp_path / name)
    assert not (tmp_path / name).exists()


def test_what_is_exported_from_the_desk_reads_back(dispatcher, tmp_path):
    dispatcher.accept("R1")
    context = Context.of(dispatcher.model.state.scenario)
    for name, count in {
        "plan.xlsx": 1,
        "plan.csv": 1,
        "results.xlsx": 3,
        "results.csv": 3,
        "routes.geojson": 1,
    }.items():
        dispatcher.window.commands[f"export_{name.replace('.', '_')}"].trigger()
        assert name in save_as(dispatcher, tmp_path / name)
        requests = Sheet.open(tmp_path / name).read(context).requests
        assert [request.id for request in requests] == ["R1", "R2", "R3"][:count]


def test_the_report_keeps_up_with_the_shift_and_closes_with_it(dispatcher, tmp_path):
    dispatcher.pick("R3")
    dispatcher.press(Qt.Key.Key_R, CTRL)
    report = shown(dispatcher, ReportWindow)
    dispatcher.until(lambda: report.tiles)
    assert report.tiles["Rejected"].value.text() == "0"
    dispatcher.window.commands["reject"].trigger()
    dispatcher.until(lambda: report.tiles["Rejected"].value.text() == "1")
    assert report.reasons.model().index(0, 4).data() == "€500.00"
    dispatcher.click(report.pdf)
    save_as(dispatcher, tmp_path / "report.pdf")
    text = " ".join(pages_of(tmp_path / "report.pdf"))
    assert "The shift is not over" in text and "Not served" in text and "€500.00" in text
    with dispatcher.qtbot.waitSignal(report.destroyed):
        dispatcher.window.show_welcome()


def test_shifts_are_compared_and_each_account_is_billed_on_its_own_page(user, tmp_path):
    header = "id,pickup_x,pickup_y,revenue,account\n"
    played(tmp_path / "mon", header + "A,1,1,10,Bakery\nB,2,2,20,Clinic\n")
    played(tmp_path / "tue", header + "A,1,1,15.5,Bakery\n", SETTINGS.replace("03-02", "03-03"))
    (tmp_path / "junk.shift").write_text("junk")
    user.window.commands["compare_shifts"].trigger()
    shifts = shown(user, ShiftsWindow)
    choose_file(user, " ".join(f'"{path}"' for path in tmp_path.glob("*.shift")))
    user.until(shifts.pdf.isEnabled)
    assert "junk.shift" in user.window.banners[0].details.toPlainText()
    served = [shifts.comparison.model().index(2, at).data() for at in range(4)]
    assert served == ["Served", "2", "1", "−1"]
    user.click(shifts.tabs["Statements"])
    user.click(shifts.pdf)
    save_as(user, tmp_path / "bills.pdf")
    bakery, clinic = pages_of(tmp_path / "bills.pdf")
    assert "Total €25.50" in bakery and "Clinic" not in bakery and "Total €20.00" in clinic


def test_a_break_on_a_run_sheet_ends_when_it_is_over_and_not_when_the_next_drive_begins(
    user, tmp_path
):
    requests = "id,pickup_x,pickup_y,pickup_window\nA,1,0,08:00-08:10\nB,2,0,15:00-16:00\n"
    vehicles = (
        "id,start_x,start_y,break_earliest,break_latest,break_minutes\nV,0,0,11:00,11:00,30\n"
    )
    replay_at_its_end(user, played(tmp_path / "day", requests, vehicles=vehicles))
    user.window.commands["export_run_sheets_pdf"].trigger()
    save_as(user, tmp_path / "run.pdf")
    assert "11:00 until 11:30" in pages_of(tmp_path / "run.pdf")[0]
