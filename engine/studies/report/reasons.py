"""Telling reasons apart by their cause, and not by the times, names and sums in them."""

import re

from engine.shift.events import Decider
from engine.shift.records import RequestRecord
from engine.shift.views.language import tr

#: The engine's reasons begin with the cause; particulars and a remedy follow a colon or a stop.
_PARTICULARS = re.compile(r": |\. (?=It )")
#: A dispatcher who rejects what cannot be served passes on the engine's reason.
_ENGINES_WORDS = re.compile(r"No vehicle|Every vehicle|It is (too big|outside)|It does not|Serving")
_CAUSES = (
    (re.compile(r"Serving it would cost"), tr("It would cost more than it earns")),
    (re.compile(r"It does not fit .* pinned"), tr("It does not fit the vehicle it is pinned to")),
    (re.compile(r"The (pickup|drop-off) "), tr("A place cannot be reached")),
    (re.compile(r"Expired"), tr("The time to respond ran out")),
)


def cause_of(record: RequestRecord) -> str:
    """What the dispatcher typed is kept whole."""
    reason = " ".join(record.reason.split()).rstrip(".")
    if not reason:
        return tr("No reason was given")
    if record.decided_by is Decider.DISPATCHER and not _ENGINES_WORDS.match(reason):
        return reason[0].upper() + reason[1:]
    for pattern, cause in _CAUSES:
        if pattern.match(reason):
            return cause
    return _PARTICULARS.split(reason, maxsplit=1)[0]
