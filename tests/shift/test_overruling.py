from concurrent.futures import Future

import pytest
from msgspec.structs import replace

from engine.model import FleetdeskError, InputError, RoutingError, Status
from engine.routing.optimise import Enough
from engine.shift import commands as c
from engine.shift import handling
from engine.shift.actions import moves, proposals
from engine.shift.advice import AlertKind
from engine.shift.alerts import ranked
from engine.shift.events import Mode
from tests.shift.bench import Desk, line, trip, van

FLEET = [van("A", 0), van("B", 20)]


def later(key, a, b, **terms):
    """Nobody sets off for it yet under `auto`."""
    return trip(key, a, b, earliest=100.0, **terms)


def test_a_preview_gives_the_net_cost_and_every_broken_rule_and_changes_nothing():
    fleet = [van("A", 0, skills=("cold",)), van("B", 20, shift_end=20.0)]
    desk = Desk(line(fleet, [trip("r", 2, 12, latest=10.0, skills=("cold",))]))
    told = len(desk.log)
    seen, _ = moves.preview(desk.dispatcher, c.Move("r", "B"))
    assert seen.offer.added_cost == 28 - 12
    assert seen.breaches == (
        "B lacks the skill cold",
        "r is picked up 8 min too late",
        "B works 8 min past its shift",
    )
    with pytest.raises(RoutingError, match="lacks the skill"):
        desk.do(c.Move("r", "B"))
    assert len(desk.log) == told
    assert desk.do(c.Move("r", "B", force=True))["r"].breaches == seen.breaches
    assert desk.run()["r"].dropped_off == 28


@pytest.mark.parametrize(("pin", "taker"), [(True, "B"), (False, "A")])
def test_only_a_pin_keeps_the_optimiser_from_taking_a_move_back(pin, taker):
    desk = Desk(line(FLEET, [later("r", 2, 3)], "auto")).do(c.Move("r", "B", pin=pin))
    assert desk.run()["r"].vehicle == taker


def test_a_bad_order_that_the_dispatcher_chose_is_kept_until_it_is_unpinned():
    desk = Desk(line(FLEET[:1], [later("a", 1, 2), later("b", 8, 9)], "auto"))
    desk.do(c.Move("b", "A", (0, 0)), c.Submit((later("c", 3, 4),))).run(10)
    assert desk.route("A").replace("+c ", "").replace("-c", "").split() == ["+b", "-b", "+a", "-a"]
    assert desk.do(c.UnpinRoute("A")).run(20).route("A") == "+a -a +c -c +b -b"


@pytest.mark.parametrize("terms", [{"load": 2.0}, {"exclusive": True}])
def test_an_overloaded_vehicle_takes_nothing_more_until_that_is_over(terms):
    desk = Desk(line([van("A", 0, capacity=2.0), van("B", 50)], [trip("a", 1, 10)], "auto"))
    desk.do(c.Book((trip("b", 2, 9, **terms),)), c.Move("b", "A", (1, 1), force=True))
    assert ranked(desk.state, 0)[0].kind is AlertKind.FORCED
    assert desk.do(c.Submit((trip("c", 3, 4),)))["c"].vehicle == "B"
    assert desk.run(11).do(c.Submit((trip("d", 10, 11),)))["d"].vehicle == "A"
    assert desk.run().state.figures.served == 4


def test_the_engine_works_around_a_forced_lateness_without_widening_it():
    desk = Desk(line(FLEET[:1], [trip("r", 10, 20, latest=4.0)]), Mode.MANUAL)
    desk.do(c.Move("r", "A", force=True), c.Pin("r"), c.Edit(replace(desk["r"].request, name="x")))
    desk.do(c.Book((trip("on the way", 12, 13),)), c.Book((trip("behind", -3, -2),)))
    assert desk.run()["r"].picked_up == 10
    assert desk["r"].request.first.latest == 4


def test_an_unassigned_request_stays_accepted_and_off_every_vehicle_until_handed_back():
    desk = Desk(line(FLEET, [trip("r", 5, 6)], "auto")).do(c.Unassign("r"))
    desk.do(c.Submit((trip("other", 5, 6),))).run(100)
    assert (desk["r"].status, desk["r"].vehicle, desk.state.closed) == ("accepted", None, False)
    assert desk.do(c.Assign("r")).run()["r"].status is Status.SERVED


def test_an_edit_that_no_longer_fits_moves_the_request():
    desk = Desk(line([van("A", 0, capacity=1.0), van("B", 20)], [trip("r", 5, 6)]))
    assert desk.do(c.Edit(trip("r", 5, 6, load=2.0)))["r"].vehicle == "B"


def test_on_board_the_drop_off_can_be_changed_but_nothing_cancelled():
    desk = Desk(line(FLEET, [trip("r", 0, 10)])).run(4)
    with pytest.raises(InputError, match="on board"):
        desk.do(c.Cancel("r"))
    assert desk.do(c.Edit(trip("r", 99, 2))).run()["r"].dropped_off == 6


def test_a_request_cancelled_before_it_arrives_never_does():
    desk = Desk(line(FLEET, [trip("r", 0, 1, received=9.0), trip("s", 0, 1, received=12.0)]))
    desk.do(c.Cancel("r")).run()
    assert (desk["r"].status, desk["s"].status) == (Status.CANCELLED, Status.SERVED)


@pytest.mark.parametrize(
    "command",
    [
        c.Accept("p"),
        c.Reject("p", "No"),
        c.Move("a", "B"),
        c.Move("b", "A", (0, 0)),
        c.Unassign("a"),
        c.Cancel("a"),
        c.PinRoute("A"),
        c.Edit(later("a", 4, 2)),
    ],
)
def test_undo_and_redo_go_back_and_forth(command):
    work = [later("a", 1, 2), later("b", 8, 9), later("p", 3, 4, revenue=9.0)]
    desk = Desk(line(FLEET, work), Mode.MANUAL).do(c.AcceptAll(("a", "b")))

    def picture():
        records = [(r.request, r.status, r.vehicle, r.held) for r in desk.state.requests.values()]
        return records, desk.route("A"), desk.route("B"), replace(desk.state.figures)

    before = picture()
    desk.do(command)
    after = picture()
    assert after != before
    desk.do(c.Undo())
    assert picture() == before
    desk.do(c.Redo())
    assert picture() == after


@pytest.mark.parametrize(
    ("minute", "why"), [(10, "as then r is picked up 4 min too late"), (16, "r has been picked up")]
)
def test_undo_says_when_the_fleet_has_moved_too_far(minute, why):
    fleet = [van("A", -9), van("B", 20)]
    desk = Desk(line(fleet, [trip("r", 5, 15, latest=20.0)])).do(c.Move("r", "B")).run(minute)
    with pytest.raises(FleetdeskError, match=f"too late to undo that.*{why}"):
        desk.do(c.Undo())
    assert desk.run()["r"].vehicle == "B"


def crossed(**options):
    desk = Desk(line(FLEET, [later("a", 1, 2), later("b", 19, 18)], "auto"), Mode.MANUAL, **options)
    return desk.do(c.Accept("a", "B"), c.Accept("b", "A"))


def propose(desk, with_pending=False):
    travel = desk.dispatcher.fleet.travel
    return proposals.search(desk.state.copy(), desk.now, travel, 0.02, with_pending, lambda _: None)


class Held:
    """An executor whose work is done at once, but handed over only when the test says so."""

    def __init__(self):
        self.waiting = []

    def submit(self, work):
        self.waiting.append((Future(), work()))
        return self.waiting[-1][0]

    def hand_over(self, desk):
        future, result = self.waiting.pop(0)
        future.set_result(result)
        desk.dispatcher.reviews.collect()


def test_a_proposal_shows_before_and_after_and_can_be_applied_and_undone():
    desk = crossed(executor=Held())
    proposal = propose(desk)
    assert (proposal.before.cost, proposal.after.cost, len(proposal.moves)) == (40, 4, 2)
    assert desk.do(handling.Adopt(proposal)).route("A") == "+a -a"
    assert desk.do(c.Undo()).route("A") == "+b -b"


def test_a_proposal_never_overrides_a_pin_set_since():
    desk = crossed(executor=Held())
    proposal = propose(desk)
    with pytest.raises(RoutingError, match="moved on"):
        desk.do(c.Pin("a"), handling.Adopt(proposal))


def test_advance_bookings_are_planned_together_and_accepted_when_applied():
    work = [later("a", 1, 2), later("b", 19, 18), trip("never", 99, 1, latest=1.0)]
    desk = Desk(line(FLEET, work), Mode.MANUAL)
    desk.do(handling.Adopt(propose(desk, with_pending=True)))
    assert (desk["a"].vehicle, desk["b"].vehicle, *desk.state.pending) == ("A", "B", "never")


def test_a_review_that_new_work_has_overtaken_is_still_adopted():
    desk = crossed(executor=(reviews := Held()))
    desk.run(10).do(c.Book((later("new", 3, 4),), "A"))
    reviews.hand_over(desk)
    assert (desk.route("A"), desk.route("B")) == ("+a -a +new -new", "+b -b")


def test_planning_that_is_stopped_at_once_still_proposes_a_plan():
    def stop(share):
        raise Enough

    desk = Desk(line(FLEET, [later("a", 1, 2), later("b", 19, 18)]), Mode.MANUAL)
    travel = desk.dispatcher.fleet.travel
    assert proposals.search(desk.state.copy(), desk.now, travel, 60, True, stop).placed == (
        "a",
        "b",
    )
