import pytest
from PySide6.QtCore import Qt

from engine.model import Status
from engine.shift.commands import Accept, Move, Reject, SetPaused, SetSpeed
from engine.shift.replay import MarkKind
from engine.storage import open_replay
from gui.desk_model import Kind
from gui.replay import outcome
from gui.replay.outcome import ComparisonWindow, OutcomeWindow
from gui.replay.what_if import WhatIfWindow
from tests.gui.driver import words_in, write_scenario
from tests.gui.past_shifts import button_in

DAY = (
    "id,pickup_x,pickup_y,dropoff_x,dropoff_y,load,pickup_earliest,revenue,received\n"
    "R1,1,0,4,0,2,30,50,0\nR2,2,0,5,0,2,30,50,10\n"
)


@pytest.fixture
def reviewer(user, tmp_path):
    """At the replay of a poor day: R1 given to Far, though Near was best, and R2 rejected."""
    user.open(write_scenario(tmp_path / "town", DAY))
    model = user.model
    user.until(lambda: model.now > 0)
    for command in (SetPaused(True), Accept("R1", "Far"), Move("R1", "Far")):
        model.source.send(command).result()
    for command in (SetSpeed(12_000), SetPaused(False)):
        model.send(command)
    user.until(lambda: "R2" in model.state.pending and model.now > 11)
    model.send(Reject("R2", "Too far"))
    user.until(lambda: model.state.closed)
    user.open(user.desk.log)
    return user


def replay_of(user):
    return user.model.source.replay


def what_if(user, request=None):
    if request is not None:
        user.model.select_request(request)
    user.press(Qt.Key.Key_W)
    return user.window.findChild(WhatIfWindow)


def run_at_once(user, form):
    user.click(form.at_once)
    user.until(lambda: (shown := user.window.findChild(OutcomeWindow)) and shown.states)
    return user.window.findChild(OutcomeWindow)


def test_keys_step_by_event_and_by_mark_both_ways(reviewer):
    model, bar = reviewer.model, reviewer.desk.replay_bar
    count = model.state.event_count
    reviewer.press(Qt.Key.Key_BracketLeft)
    assert (model.state.event_count, list(model.state.pending)) == (count - 1, [])
    reviewer.click(bar.steps["step_on"])
    assert model.state.event_count == count and "Asked for R1" in bar.caption.text()

    reviewer.press(Qt.Key.Key_BraceRight)
    assert model.selected_request == "R1" and reviewer.record("R1").vehicle == "Far"
    reviewer.press(Qt.Key.Key_BraceRight)
    assert model.selected_record.status is Status.REJECTED
    x = 7 + (bar.slider.width() - 14) * model.now / replay_of(reviewer).end
    assert "Rejected · R2" in bar.slider.tip_at(x)
    reviewer.click(bar.steps["mark_back"])
    assert model.selected_request == "R1" and "R2" not in model.state.requests
    assert {m.kind for m in replay_of(reviewer).marks} == {MarkKind.OVERRIDE, MarkKind.REJECTION}


def test_a_pending_request_shows_the_offers_recorded_with_its_decision(reviewer):
    inbox = reviewer.panel("inbox").requests
    reviewer.click_row(inbox, "R1")
    assert "Best at 08:00: Near" in words_in(inbox)
    details = words_in(reviewer.panel("details").cards)
    assert "Offers at 08:00" in details and details.index("Near") < details.index("Far · chosen")


def test_a_click_tells_a_request_s_story_and_a_chapter_winds_to_its_moment(reviewer):
    reviewer.qtbot.keyClick(reviewer.desk.replay_bar.slider, Qt.Key.Key_End)
    reviewer.until(lambda: reviewer.model.state.closed)
    reviewer.click_row(reviewer.click_tab("requests").table, "R1")
    cards = reviewer.panel("story").cards
    reviewer.until(lambda: cards.rows.keys)
    story = words_in(cards)
    for words in ("Accepted by the dispatcher", "Far · chosen", "Promised 08:30 · kept"):
        assert words in story
    reviewer.click_row(cards, next(key for key in cards.rows.keys if key[1] == 30))
    reviewer.until(lambda: reviewer.model.now == 30)
    assert reviewer.record("R1").status is Status.ON_BOARD


def test_another_decision_is_run_at_once_and_compared_with_hindsight(reviewer, monkeypatch):
    monkeypatch.setattr(outcome, "HINDSIGHT_SECONDS", 0.1)
    log = reviewer.desk.log
    untouched = log.read_bytes()
    form = what_if(reviewer, "R1")
    form.decision.setCurrentText("Reject R1")
    window = run_at_once(reviewer, form)
    reviewer.click(window.hindsight)
    reviewer.until(lambda: len(window.states) == 4)
    served = {
        name: [key for key, record in state.requests.items() if record.status is Status.SERVED]
        for name, state in window.states.items()
    }
    assert served == {
        "As it was": ["R1"],
        "What if": ["R2"],
        "No change, in Auto": ["R1", "R2"],
        "Best found with hindsight": ["R1", "R2"],
    }
    assert "no proven bound" in window.about.text() and log.read_bytes() == untouched
    reviewer.click(window.replay)
    reviewer.until_open()
    assert replay_of(reviewer).final.figures == window.states["What if"].figures


def test_a_branch_takes_another_fleet_and_policy(reviewer):
    form = what_if(reviewer)
    for vehicle in ("Near", "Far"):
        form.working[vehicle].click()
    reviewer.qtbot.keyClick(form.extra, Qt.Key.Key_Up)
    form.policy.controls["policy"].setCurrentText("append")
    state = run_at_once(reviewer, form).states["What if"]
    assert {record.vehicle for record in state.requests.values()} == {"Extra 1"}
    assert state.scenario.dispatch.policy == "append"


def test_a_change_that_breaks_a_rule_is_refused_in_the_form(reviewer):
    form = what_if(reviewer, "R1")
    form.decision.setCurrentText("Give R1 to Tiny")
    reviewer.click(form.by_hand)
    reviewer.until(lambda: "Tiny" in form.status.text())
    assert form.by_hand.isEnabled() and reviewer.model.kind is Kind.REPLAY


def test_a_branch_is_played_by_hand_with_the_same_later_requests(reviewer):
    log = reviewer.desk.log
    reviewer.model.select_request("R1")
    reviewer.click(reviewer.desk.docks.show_panel("story").what_if)
    reviewer.click(reviewer.window.findChild(WhatIfWindow).by_hand)
    reviewer.until(lambda: reviewer.desk and reviewer.model.kind is Kind.PRACTICE)
    assert reviewer.desk.log != log and list(reviewer.model.state.pending) == ["R1"]
    for command in (Accept("R1"), SetSpeed(12_000), SetPaused(False)):
        reviewer.model.send(command)
    reviewer.until(lambda: "R2" in reviewer.model.state.requests)
    reviewer.click(button_in(reviewer.window.banners[0], "Compare"))
    states = reviewer.window.findChild(ComparisonWindow).states
    assert [state.requests["R1"].vehicle for state in states.values()] == ["Far", "Near"]
    assert open_replay(log).final.requests["R1"].vehicle == "Far"
