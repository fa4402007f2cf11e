"""A branch may be cut at any event, also in the middle of a decision."""

import pytest

from engine.model import Request, Status, Task
from engine.shift import commands, starts
from tests.shift.bench import Desk, at, line, van
from tests.shift.test_random_commands import check_books

NEAR, FAR = Task(at(5), 100.0), Task(at(30), 100.0)
SHAPES = {
    "pickup": Request("r", pickup=NEAR),
    "drop-off": Request("r", dropoff=NEAR),
    "far drop-off": Request("r", dropoff=FAR),
    "trip": Request("r", NEAR, FAR),
}


@pytest.mark.parametrize("minute", [1, 102])
@pytest.mark.parametrize(("was", "edited"), [(a, b) for a in SHAPES for b in SHAPES if a != b])
def test_a_branch_cut_within_an_edit_serves_the_request_as_edited(was, edited, minute):
    desk = Desk(line([van("v", 0, shift_start=99.0)], [SHAPES[was]])).run(minute)
    before = len(desk.log)
    desk.do(commands.Edit(SHAPES[edited]))
    log = list(desk.log)
    assert desk.run()["r"].status is Status.SERVED and len(log) > before + 1
    for count in range(before + 1, len(log) + 1):
        branch = Desk(starts.branched(log, count, ()))
        check_books(branch)
        assert branch.run().state.past == desk.state.past
