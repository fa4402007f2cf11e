import sqlite3
import threading
from contextlib import closing, contextmanager

import pytest

from engine.model import FleetdeskError, InputError, Status, StopKind, StorageError
from engine.routing import warm_up
from engine.shift import commands as c
from engine.shift import queries, starts
from engine.shift.actions import moves
from engine.shift.events import Mishaps, Mode
from engine.shift.session import Session
from engine.shift.state import ShiftState
from engine.storage import read_upcoming
from engine.storage.anonymous import write_anonymous_copy
from engine.storage.log import ShiftLog, read_events
from engine.studies import what_if
from tests.polling import wait_until
from tests.shift.bench import Desk, busy_day, line, trip, van

WORK = [trip("a", 5, 6, latest=9.0), trip("b", 19, 18), trip("later", 1, 2, received=90.0)]
DAY = line([van("A", 0), van("B", 20)], WORK)


@contextmanager
def running(start, open_log, **options):
    session = Session(start, open_log, **{"mode": Mode.MANUAL, "paused": True, **options})
    session.start()
    with closing(session):
        wait_until(lambda: session.snapshot.preparing is None)
        yield session


def do(session, *commands):
    for command in commands:
        session.send(command).result(60)


def resuming(path):
    state = ShiftState.of(read_events(path))
    return running(starts.resumed(state, read_upcoming(path, state)), lambda: ShiftLog.resume(path))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "day.shift"


def test_a_resumed_shift_has_every_plan_pin_breach_and_pending_decision(path):
    with running(DAY, lambda: ShiftLog.create(path, upcoming=WORK)) as session:
        do(session, c.Move("a", "B", force=True), c.Submit((trip("phoned", 2, 3, received=50.0),)))
        before = session.snapshot.state
        assert session.snapshot.undo.name == "Move"
        assert session.snapshot.alerts[0].request == "a"
    with resuming(path) as session:
        state = session.snapshot.state
        assert (state.requests, state.vehicles) == (before.requests, before.vehicles)
        do(session, c.SetMode(Mode.AUTO), c.SetSpeed(100_000), c.SetPaused(False))
        wait_until(lambda: session.snapshot.state.closed)
    assert ShiftState.of(read_events(path)).figures.served == 4


def test_questions_are_answered_and_a_search_is_proposed_stopped_and_applied(path):
    with running(DAY, lambda: ShiftLog.create(path)) as session:
        draft = session.ask(queries.QuoteDraft(trip("new", 21, 22))).result(60)
        assert draft.quote.offers[0].vehicle == "B"
        assert session.ask(queries.PreviewMove(c.Move("a", "B"))).result(60).breaches
        do(session, c.Optimise(2.0, with_pending=True), c.StopOptimising())
        wait_until(lambda: session.snapshot.proposal)
        assert session.snapshot.proposal.placed == ("a", "b")
        do(session, c.ApplyProposal())
        assert not session.snapshot.state.pending
        with pytest.raises(InputError, match="no proposal"):
            do(session, c.ApplyProposal())


def test_when_the_log_vanishes_nothing_unsaved_is_shown_and_the_shift_goes_on_in_another(path):
    other = path.with_name("other.shift")
    with running(DAY, lambda: ShiftLog.create(path, upcoming=WORK)) as session:
        do(session, c.Accept("a"))
        path.unlink()
        for _ in range(2):
            with pytest.raises(StorageError):
                do(session, c.Accept("b"))
        assert session.snapshot.log_trouble
        assert list(session.snapshot.state.pending) == ["b"]
        do(session, c.CarryOn(str(other)), c.Reject("b"))
        assert not session.snapshot.log_trouble
    statuses = [record.status for record in ShiftState.of(read_events(other)).requests.values()]
    assert statuses == [Status.ACCEPTED, Status.REJECTED]


def test_an_engine_failure_leaves_no_half_decision_and_the_log_can_be_resumed(path, monkeypatch):
    with running(DAY, lambda: ShiftLog.create(path)) as session:
        do(session, c.Accept("a"))
        monkeypatch.setattr(moves, "note_unassigned", lambda *_: 1 / 0)
        with pytest.raises(FleetdeskError, match="unexpected"):
            do(session, c.Unassign("a"))
        wait_until(lambda: session.snapshot.failure)
        with pytest.raises(FleetdeskError, match="stopped"):
            do(session, c.Accept("b"))
    assert "ZeroDivisionError" in ShiftState.of(read_events(path)).failure
    with resuming(path) as session:
        assert session.snapshot.state.requests["a"].vehicle == "A"
        assert not session.snapshot.state.failure


def test_closing_does_not_wait_for_the_compiler_and_opens_no_log(path, monkeypatch):
    compiling, compiled = threading.Event(), threading.Event()
    monkeypatch.setattr(warm_up, "warm_up", lambda _: (compiling.set(), compiled.wait(60)))
    others = set(threading.enumerate())
    session = Session(DAY, lambda: ShiftLog.create(path))
    session.start()
    compiling.wait(60)
    reply = session.send(c.Accept("a"))
    session.close()
    assert "stopped" in str(reply.exception(0))
    compiled.set()
    wait_until(lambda: set(threading.enumerate()) <= others)
    assert not path.exists()


def test_a_live_shift_follows_the_wall_clock_through_a_sleep(path):
    wall = [1e9]
    start = starts.live(DAY, Mode.AUTO, now=wall[0])
    with running(start, lambda: ShiftLog.create(path), wall_time=lambda: wall[0]) as session:
        with pytest.raises(InputError, match="cannot be paused"):
            do(session, c.SetPaused(True))
        wall[0] += 7200
        wait_until(lambda: session.snapshot.now == 120)
        do(session, c.MarkDone("A", "a", StopKind.PICKUP, 5.0))
        do(session, c.MarkDone("A", "a", StopKind.DROPOFF, 7.0, "Front desk"), c.EndShift())
        assert session.snapshot.state.requests["later"].known_at == 120
    write_anonymous_copy(path, copy := path.with_name("copy.shift"))
    assert "Front desk" not in repr(read_events(copy))
    with closing(sqlite3.connect(path)) as log:
        query = "SELECT picked_up, dropped_off FROM requests WHERE id = 'a'"
        assert log.execute(query).fetchall() == [(5, 7)]


def test_a_branch_meets_the_same_later_requests_with_another_decision_and_fleet(path):
    log = Desk(DAY).run().log
    changes = [c.AddVehicle(van("C", 1)), c.SetMode(Mode.MANUAL), c.Reject("a")]
    with running(starts.branched(log, 2, WORK, changes), lambda: ShiftLog.create(path)) as session:
        assert list(session.snapshot.state.pending) == ["b"]
    assert read_events(path)[:2] == log[:2]
    state = what_if.play(starts.branched(log, 2, WORK, [changes[0], changes[2]]))
    assert [record.vehicle for record in state.requests.values()] == [None, "B", "C"]


def test_hindsight_serves_what_the_day_could_not_know_of_in_time():
    state = Desk(line([van("A", 0)], [trip("r", 30, 31, received=40.0, latest=45.0)])).run().state
    assert (state.figures.served, what_if.hindsight(state, seconds=0.01).figures.served) == (0, 1)


def test_the_sql_views_agree_with_the_state_after_a_day_of_mishaps(path):
    scenario = busy_day()
    start = starts.practice(scenario, mishaps=Mishaps(1, 0.3, 6.0, 0.03, 0.1, 0.1, 0.2))
    with ShiftLog.create(path) as log:
        state = what_if.play(start._replace(changes=[c.AddVehicle(van("spare", 1))]), sink=log)
    with closing(sqlite3.connect(path)) as log:
        statuses = dict(log.execute("SELECT id, status FROM requests"))
        km = dict(log.execute("SELECT id, km FROM vehicles"))
    assert statuses == {key: record.status for key, record in state.requests.items()}
    assert km == pytest.approx({v: sum(halt.km for halt in past) for v, past in state.past.items()})


def test_a_log_that_has_grown_since_it_was_read_is_not_resumed(path):
    with running(DAY, lambda: ShiftLog.create(path, upcoming=WORK)) as session:
        count = session.snapshot.state.event_count
        do(session, c.Reject("a"))
    with pytest.raises(StorageError, match="written to meanwhile"):
        ShiftLog.resume(path, count)
    ShiftLog.resume(path, len(list(read_events(path)))).close()
