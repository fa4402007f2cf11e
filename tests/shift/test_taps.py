import pytest
from msgspec.structs import replace

from engine.model import InputError, Status, StopKind
from engine.shift import commands as c
from engine.shift import events, starts
from engine.shift.advice import AlertKind
from engine.shift.alerts import ranked
from engine.shift.commands.phones import DismissTaps, TakeTap
from engine.shift.events import Button, Mode, Tap
from engine.shift.replay import names
from engine.shift.views.journal import entry_of
from engine.shift.views.story import story_of
from engine.shift.views.units import Units
from engine.shift.views.wording import Wording
from tests.shift.bench import Desk, at, line, trip, van

PICKUP, DROPOFF = StopKind.PICKUP, StopKind.DROPOFF


@pytest.fixture
def desk():
    scenario = line([van("A", 0), van("B", 50)], [trip("r", 5, 15)])
    return Desk(starts.live(replace(scenario, timezone="UTC"), Mode.AUTO, now=86400))


def tap(button, kind, when, **rest):
    return TakeTap("A", Tap(f"{button} {kind} {when}", Button(button), when, "r", kind, **rest))


def raised(desk):
    return [alert for alert in ranked(desk.state, desk.now) if alert.taps]


def journal(desk):
    words = Wording(desk.state.scenario, None, Units.KILOMETRES)
    return [entry_of(event, desk.state, words)[:2] for event in desk.state.journal]


def test_taps_that_come_an_hour_late_keep_their_own_times(desk):
    desk.run(80).do(tap("arrived", PICKUP, 6), tap("done", PICKUP, 8), tap("arrived", DROPOFF, 19))
    desk.do(tap("done", DROPOFF, 21, receiver="Reception"))
    assert [(h.arrive, h.finish) for h in desk.state.past["A"][1:]] == [(6, 8), (19, 21)]
    assert (desk["r"].status, desk["r"].receiver) == (Status.SERVED, "Reception")
    assert journal(desk)[-1] == ("Driver", "A dropped off r at 00:21, taken by Reception")


def test_a_tap_counts_once_even_after_a_restart(desk):
    problem = tap("problem", PICKUP, 1, reason="Gate locked")
    desk.run(2).do(problem, problem)
    again = Desk(starts.resumed(desk.replayed(), ())).do(problem)
    assert (len(desk.told(events.TapRaised)), again.told(events.TapRaised)) == (1, [])


def test_a_tap_after_the_desk_s_mark_adds_only_the_receiver(desk):
    desk.run(6).do(c.MarkDone("A", "r", PICKUP)).run(17).do(c.MarkDone("A", "r", DROPOFF))
    desk.run(30).do(tap("arrived", DROPOFF, 15), tap("done", DROPOFF, 16, receiver="Reception"))
    record = desk["r"]
    assert (record.dropped_off, record.receiver, desk.state.figures.served) == (17, "Reception", 1)
    assert not raised(desk)


def test_a_stop_marked_at_the_desk_is_in_the_journal_and_the_story(desk):
    desk.run(6).do(c.MarkDone("A", "r", PICKUP))
    assert journal(desk)[-1] == ("Dispatcher", "A picked up r")
    told = [event for event in desk.log if names(event, "r")]
    story = story_of("r", told, desk.state, Wording(desk.state.scenario, None, Units.MILES))
    assert "A picked up r" in [card.title.text for at, card in story if at is not None]


def test_taps_on_a_stop_that_has_moved_are_one_alert_whose_fix_honours_them(desk):
    desk.run(1).do(c.Move("r", "B")).run(9).do(tap("arrived", PICKUP, 6), tap("done", PICKUP, 8))
    (alert,) = raised(desk)
    assert (alert.kind, len(alert.taps), desk["r"].vehicle) == (AlertKind.STRAY, 2, "B")
    desk.do(alert.fix.command)
    assert (desk["r"].picked_up, desk.route("A"), desk.route("B")) == (6, "-r", "")
    assert not raised(desk)


@pytest.mark.parametrize("ending", [c.Cancel("r"), c.NoShow("r")])
def test_done_on_a_request_that_the_desk_has_ended_is_an_alert_to_dismiss(desk, ending):
    desk.run(6).do(ending, tap("done", PICKUP, 5))
    (alert,) = raised(desk)
    assert isinstance(alert.fix.command, DismissTaps)
    assert not raised(desk.do(alert.fix.command))
    with pytest.raises(InputError, match="dealt with"):
        desk.do(alert.fix.command)


def test_a_no_show_ends_the_request_once_whoever_says_so(desk):
    desk.run(9).do(tap("no-show", PICKUP, 7), tap("no-show", PICKUP, 8))
    assert (desk["r"].status, desk.state.vehicles["A"].place) == (Status.NO_SHOW, at(5))
    assert (desk.state.figures.no_shows, raised(desk)) == (1, [])


def test_a_no_show_at_a_stop_that_the_desk_marked_done_is_an_alert(desk):
    desk.run(6).do(c.MarkDone("A", "r", PICKUP), tap("no-show", PICKUP, 5))
    assert (desk["r"].status, raised(desk)[0].kind) == (Status.ON_BOARD, AlertKind.STRAY)


def test_nobody_at_the_drop_off_means_a_second_try_and_then_the_way_back(desk):
    desk.run(16).do(tap("done", PICKUP, 5), tap("no-show", DROPOFF, 16))
    assert (desk["r"].request.last.earliest, raised(desk)[0].kind) == (46, AlertKind.PROBLEM)
    desk.run(47).do(tap("no-show", DROPOFF, 47, attempt=1))
    assert (desk["r"].returning, desk["r"].request.last.place) == (True, at(5))


def test_a_late_tap_on_the_first_try_leaves_the_return_alone(desk):
    desk.run(16).do(tap("done", PICKUP, 5), c.FailDelivery("r"), tap("no-show", DROPOFF, 15))
    assert (desk["r"].failed_deliveries, raised(desk)) == (1, [])
    desk.do(tap("done", DROPOFF, 16))
    assert (desk["r"].status, raised(desk)[0].kind) == (Status.ON_BOARD, AlertKind.STRAY)


def test_a_problem_without_a_stop_is_an_alert_of_the_vehicle_that_outlasts_a_restart(desk):
    desk.do(TakeTap("B", Tap("1", Button.PROBLEM, 0.0, reason="Flat tyre")))
    (alert,) = ranked(desk.replayed(), 1.0)
    assert (alert.request, alert.taps[0].vehicle) == ("", "B")
    assert journal(desk)[-1] == ("Driver", "B reported a problem: Flat tyre")
