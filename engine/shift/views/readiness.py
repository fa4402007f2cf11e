"""What is known of when a request's load is ready."""

from engine.shift.records import RequestRecord
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.wording import Wording


def ready_cards(record: RequestRecord, now: float, words: Wording) -> list[Card]:
    """Nothing, until there is news of it."""
    if (stated := record.stated_ready) is None:
        return []
    ready = record.request.ready
    if record.picked_up is not None or (record.ready_is_certain and ready <= now):
        title, mark = tr("Ready at {time}"), Line("done", "on_time")
    elif record.ready_is_certain:
        title, mark = tr("Will be ready at {time}"), Line("overdue", "at_risk")
    else:
        title, mark = tr("Not ready yet; expected at {time}"), Line("overdue", "at_risk")
    said = Line(tr("First stated as {time}").format(time=words.clock(stated)))
    return [Card(Line(title.format(time=words.clock(ready)), "text"), lines=(said,), mark=mark)]
