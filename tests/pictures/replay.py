"""The pictures of docs/replay.md."""

from engine.shift.replay import MarkKind
from gui.replay.outcome import OutcomeWindow
from gui.replay.what_if import WhatIfWindow
from tests.gui.waiting import wait_until


def take_replay_and_what_if(window, take):
    """Begins at a practice shift that has run for a while."""
    window.commands["replay"].trigger()
    wait_until(lambda: window.desk)
    model = window.desk.model
    replay = model.source.replay
    served = [key for key, record in replay.final.requests.items() if record.dropped_off]
    troubled = {mark.request for mark in replay.marks if mark.kind is MarkKind.LATENESS}
    request = max(served, key=lambda key: (key in troubled, len(replay.story(key))))
    model.source.seek(replay.final.requests[request].picked_up)
    model.poll()
    model.select_request(request)
    take("replay")

    window.commands["what_if"].trigger()
    form = window.findChild(WhatIfWindow)
    form.working["Van 1"].setChecked(False)
    form.at_once.click()
    wait_until(lambda: (shown := window.findChild(OutcomeWindow)) and shown.states)
    outcome = window.findChild(OutcomeWindow)
    outcome.resize(1060, 560)
    outcome.hindsight.click()
    wait_until(outcome.hindsight.isHidden)
    take("what-if", outcome)
    outcome.close()
