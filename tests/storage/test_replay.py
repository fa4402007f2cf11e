import copy
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from engine.model import Status, StorageError
from engine.shift import events
from engine.shift.events import Decider, Option
from engine.shift.replay import Mark, MarkKind, Page, Replay
from engine.shift.state import ShiftState
from engine.storage import BASE_MAP, checkpoints, open_replay, reading
from engine.storage.log import ShiftLog
from engine.studies.simulate import simulate
from tests.storage.real_shifts import Recorder, busy_day
from tests.storage.shifts import OPENING, flat, rejected, request, served, steps, write


def replay_of(some_steps):
    return Replay(Page(step.copy) for step in some_steps)


def frozen(state):
    """Its containers copied two deep, without the help of `ShiftState.copy`."""
    return {
        name: {key: copy.copy(item) for key, item in value.items()}
        if isinstance(value, dict)
        else copy.copy(value)
        for name, value in vars(state).items()
    }


@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(seed=st.integers(0, 10_000), block=st.integers(1, 80), batched=st.booleans())
def test_replay_to_any_event_equals_the_live_state(tmp_path_factory, seed, block, batched):
    path = tmp_path_factory.mktemp("replay") / "day.shift"
    live, recorder, apply = {}, Recorder(), ShiftState.apply

    def watched(state, event):
        apply(state, event)
        live[state.event_count] = frozen(state)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ShiftState, "apply", watched)
        simulate(busy_day(seed), seed=seed, sink=recorder)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reading, "BLOCK", block)
        patch.setattr(checkpoints, "_WORTH_IT", 0)
        with ShiftLog.create(path, batched=batched) as log:
            for first in range(0, len(recorder.events), 7):
                log.append(recorder.events[first : first + 7])
        replay = open_replay(path)

    assert len(live) == len(recorder.events) - 1 > 100
    shown = {count: replay.after(count) for count in random.Random(seed).sample([*live], len(live))}
    for count, snapshot in shown.items():
        assert frozen(snapshot.state) == live[count]


def test_a_minute_shows_all_that_happened_up_to_and_at_it():
    replay = replay_of(steps(2))
    assert (replay.start, replay.end) == (0, 24)
    assert not replay.at(9.99).state.requests
    statuses = [replay.at(minute).state.requests["r1"].status for minute in (14, 10, 11.5)]
    assert statuses == [Status.SERVED, Status.ACCEPTED, Status.ON_BOARD]
    assert (replay.at(-5).now, replay.at(11.5).now, replay.at(99).now) == (0, 11.5, 24)


def test_the_state_is_the_same_object_until_an_event_happens():
    replay = replay_of([flat(steps(2))])
    assert replay.at(15).state is replay.at(16).state is not replay.at(20).state


def test_steps_go_both_ways_and_stop_at_the_ends():
    replay = replay_of(steps(1))
    received = replay.step(replay.at(5))
    assert (received.now, list(received.state.pending)) == (10, ["r1"])
    assert not replay.step(received, -1).state.requests
    assert replay.step(received, -9).state.event_count == 1
    assert replay.step(received, 99).state is replay.final


def test_rejections_lateness_and_overrides_are_marked():
    late, by_hand = request(1, due=12.0), served(request(3), Decider.DISPATCHER)
    replay = replay_of([OPENING, *served(late), *rejected(request(2)), *by_hand])
    assert replay.marks == (
        Mark(13, MarkKind.LATENESS, "r1"),
        Mark(20, MarkKind.REJECTION, "r2"),
        Mark(30, MarkKind.OVERRIDE, "r3"),
    )


def test_taking_the_best_offer_is_no_override():
    day = flat(served(request(1), Decider.DISPATCHER))
    taken = next(event.vehicle for event in day if type(event) is events.RequestAccepted)
    offers = (Option("Another", 1.0, 11.0, 13.0), Option(taken, 2.0, 11.0, 13.0))

    def marks_with(offers):
        told = [replace(e, offers=offers) if type(e) is events.RequestAccepted else e for e in day]
        return [mark.kind for mark in replay_of([OPENING, told]).marks]

    assert marks_with(offers) == [MarkKind.OVERRIDE]
    assert marks_with(offers[::-1]) == []


def test_any_event_is_found_by_its_number():
    day = flat(steps(5))
    replay = replay_of(steps(5))
    assert [replay.event(number) for number in range(1, len(day) + 1)] == day == replay.all_events()


def test_a_request_decided_as_it_came_is_undecided_just_after_it_came():
    replay = replay_of(steps(3))
    moment = replay.undecided("r2")
    assert (moment.now, list(moment.state.pending)) == (20, ["r2"])
    assert moment.state.requests["r2"].vehicle is None
    assert replay.undecided("unknown") is None


def test_a_story_holds_the_events_of_one_request():
    replay = replay_of(steps(5))
    assert [(type(event), event.at) for event in replay.story("r2")] == [
        (events.RequestReceived, 20),
        (events.RequestAccepted, 20),
        (events.RoutePlanned, 20),
        (events.StopBegan, 21),
        (events.StopBegan, 23),
    ]
    assert replay.story("r5") == flat(rejected(request(5)))
    assert replay.story("unknown") == []


def test_a_replay_brings_its_base_map(path):
    assert open_replay(write(path, steps(1))).base_map is None
    with ShiftLog.resume(path) as log:
        log.attach(BASE_MAP, b"streets")
    assert open_replay(path).base_map == b"streets"


def test_events_that_contradict_each_other_get_a_plain_message(path):
    with pytest.raises(StorageError, match="Event 2 of the log does not follow"):
        open_replay(write(path, [OPENING, [events.StopFinished(1.0, "no such van")]]))
