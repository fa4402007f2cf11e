import msgspec
import pytest
from msgspec.structs import replace

from engine.model import Place, Task
from engine.shift.events import Decider
from engine.storage import BASE_MAP, open_replay, read_attachment, read_upcoming
from engine.storage.anonymous import write_anonymous_copy
from engine.storage.log import ShiftLog, read_events
from tests.storage.shifts import OPENING, rejected, request, served, steps, write
from tests.storage.specimens import specimens

SECRET = "Harbour Clinic"


@pytest.mark.parametrize("event", specimens(SECRET), ids=lambda event: type(event).__name__)
def test_no_text_of_any_event_gets_through(path, tmp_path, event):
    write_anonymous_copy(write(path, [[event]]), tmp_path / "copy.shift")
    (copied,) = read_events(tmp_path / "copy.shift")
    assert type(copied) is type(event)
    assert SECRET.encode() not in msgspec.json.encode(copied)


def test_the_copy_replays_to_the_same_figures(path, tmp_path):
    write_anonymous_copy(write(path, steps(7)), tmp_path / "copy.shift")
    copied = open_replay(tmp_path / "copy.shift").final
    assert copied.figures == open_replay(path).final.figures
    assert (list(copied.vehicles), list(copied.requests)[:2]) == (["V1"], ["R1", "R2"])


def test_upcoming_requests_and_unknown_attachments_are_cleaned_too(path, tmp_path):
    copy = tmp_path / "copy.shift"
    write(path, [OPENING, *served(request(1))], upcoming=[request(1), request(2, name=SECRET)])
    with ShiftLog.resume(path) as log:
        log.attach(BASE_MAP, b"streets")
        log.attach("photo", b"a doorstep")
    write_anonymous_copy(path, copy)
    assert read_upcoming(copy, open_replay(copy).final) == (replace(request(2), id="R2"),)
    assert (read_attachment(copy, BASE_MAP), read_attachment(copy, "photo")) == (b"streets", None)


@pytest.mark.parametrize(
    ("reason", "by", "shown"),
    [
        ("No vehicle fits", Decider.POLICY, "No vehicle fits"),
        (f"{SECRET} is far from any street", Decider.POLICY, "Reason withheld"),
        ("They rang to call it off", Decider.DISPATCHER, "Reason withheld"),
    ],
)
def test_a_reason_is_kept_only_if_it_is_all_the_engines(path, tmp_path, reason, by, shown):
    order = replace(request(1), pickup=Task(Place(x=1.0, y=1.0, label=SECRET)))
    write_anonymous_copy(write(path, [OPENING, *rejected(order, reason, by)]), tmp_path / "c.shift")
    assert read_events(tmp_path / "c.shift")[-1].reason == shown
