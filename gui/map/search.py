"""One box that finds requests, vehicles, customers and addresses."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from engine.model import InputError, Place
from engine.shift.records import RequestRecord
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.shift.views.wording import Wording, joined, status_name
from gui.desk_model import DeskModel, Selection
from gui.map.places import Places
from gui.map.suggest_box import SuggestBox

_MOST_OF_A_KIND = 4


class Hit(NamedTuple):
    label: str
    #: A `Selection`, a `Place` or a customer.
    thing: Any


class SearchBox(SuggestBox):
    place_chosen = Signal(object)
    customer_chosen = Signal(object)

    nothing = tr("Nothing matches")

    def __init__(self, model: DeskModel, parent: QWidget) -> None:
        super().__init__(tr("Find a request, vehicle or address"), self._find, parent)
        self._model = model
        #: Gives the known customers that match a text.
        self.customers: Callable[[str, ShiftState], Sequence[Any]] = lambda text, state: ()
        self.setClearButtonEnabled(True)
        self.chosen.connect(self._go)
        self.entered.connect(self._go_to_the_best)
        self.dismissed.connect(self.clear)

    def _find(self, text: str) -> list[Hit]:
        model = self._model
        state, travel = model.state, model.travel
        hits = _things(text, state, model.words)
        if model.can_decide:
            new = tr("New request for {customer}")
            known = self.customers(text, state)[:_MOST_OF_A_KIND]
            hits += [Hit(new.format(customer=each.label), each) for each in known]
        if travel is not None:
            places = _places(text, Places(state, travel))
            hits += [Hit(tr("Map: {place}").format(place=p.label or text), p) for p in places]
        return hits

    def _go_to_the_best(self) -> None:
        self.ask(take_the_best=True)

    def _go(self, hit: Hit) -> None:
        self.clear()
        if isinstance(hit.thing, Selection):
            self._model.reveal(hit.thing)
        elif isinstance(hit.thing, Place):
            self.place_chosen.emit(hit.thing)
        else:
            self.customer_chosen.emit(hit.thing)
            return
        self.dismissed.emit()


def _plain(text: str) -> str:
    """So that R214 finds R-214, and a phone number is found however it was spaced."""
    return re.sub(r"[\W_]", "", text.casefold())


def _things(text: str, state: ShiftState, words: Wording) -> list[Hit]:
    """What is named exactly comes first; of requests, the open ones and then the latest."""
    whole, parts = _plain(text), [_plain(part) for part in text.split()]

    def matches(texts: Iterable[str]) -> bool:
        known = " ".join(_plain(each) for each in texts if each)
        return bool(whole) and (whole in known or all(part in known for part in parts))

    fleet = [record.vehicle for record in state.vehicles.values()]
    fleet = [each for each in fleet if matches((each.id, each.driver, each.phone))]
    fleet.sort(key=lambda each: _plain(each.id) != whole)
    records = list(reversed(state.requests.values()))
    records.sort(key=lambda each: (_plain(each.request.id) != whole, not each.status.is_open))
    found = islice((each for each in records if matches(_texts(each))), _MOST_OF_A_KIND)
    hits = [
        Hit(joined(each.id, each.driver), Selection("vehicle", each.id))
        for each in fleet[:_MOST_OF_A_KIND]
    ]
    hits += [_request_hit(record, words) for record in found]
    return sorted(hits, key=lambda hit: _plain(hit.thing.id) != whole)


def _texts(record: RequestRecord) -> tuple[str, ...]:
    request = record.request
    contacts = (request.name, request.phone, request.dropoff_name, request.dropoff_phone)
    places = (request.first.place.label, request.last.place.label)
    return (request.id, *contacts, *places, request.account, request.notes)


def _request_hit(record: RequestRecord, words: Wording) -> Hit:
    request = record.request
    label = joined(request.id, status_name(record.status), request.name, words.trip(request))
    return Hit(label, Selection("request", request.id))


def _places(text: str, places: Places) -> list[Place]:
    try:
        return places.suggest(text)[:_MOST_OF_A_KIND] or [places.resolve(text)]
    except InputError:
        return []
