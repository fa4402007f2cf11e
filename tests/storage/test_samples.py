"""What any released version wrote must be read for ever."""

import json
import shutil

import msgspec
import pytest

from engine.shift import events
from engine.storage import open_replay, read_attachment, read_upcoming, schema
from engine.storage.log import ShiftLog, read_events
from engine.storage.rows import decode_events
from tests.storage.make_sample import SAMPLES

pytestmark = pytest.mark.parametrize(
    "sample", [SAMPLES / f"version-{n + 1}.shift" for n in range(schema.current_version())]
)


def holds(now, then):
    """Whether `now` has all that `then` had, and perhaps more fields."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) >= len(then) and all(map(holds, now, then))
    return now == then


def test_an_old_log_replays_to_the_figures_it_had(sample):
    expected = json.loads(sample.with_suffix(".json").read_text())
    replay = open_replay(sample)
    for name, figure in expected.items():
        assert getattr(replay.final.figures, name) == pytest.approx(figure), name
    assert len(read_upcoming(sample, replay.after(1).state)) == expected["requests"]
    assert read_attachment(sample, "note") == b"attached"


def test_an_old_log_can_be_resumed(sample, path):
    last = events.ModeChanged(open_replay(sample).end, events.Mode.MANUAL)
    with ShiftLog.resume(shutil.copy(sample, path)) as log:
        log.append([last])
    assert read_events(path) == [*read_events(sample), last]


def test_no_event_or_field_has_been_dropped_or_renamed(sample):
    for line in sample.with_suffix(".jsonl").read_bytes().splitlines():
        (event,) = decode_events(line)
        assert holds(json.loads(msgspec.json.encode(event)), json.loads(line)), line
