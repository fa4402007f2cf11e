"""What the request form does: quoting while it is typed in, and handing over what it holds."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from engine.model import Place, Request, Task
from engine.routing.quote import Quote
from engine.shift.commands import Book, Command, Edit
from engine.shift.views.cards import Card, Line
from engine.shift.views.details import Entries, Key, offer_key
from engine.shift.views.language import tr
from gui.background import Job
from gui.booking.customers import Customer
from gui.booking.entry import End, Entry, entry_of
from gui.booking.keeping import confirmation, remember_call, write_in_diary
from gui.booking.quoting import Quoter, as_edit, draft_entries, tariff_price
from gui.booking.reading import FieldError, Reader
from gui.map.places import Places
from gui.panels.booking import BookingPanel
from gui.setup.homes import diary_of

if TYPE_CHECKING:
    from gui.desk.page import DeskPage

_TYPING_MS = 60
_PROMPTS = {"pickup": tr("Click the pickup"), "dropoff": tr("Click the drop-off")}


class Booking(QObject):
    def __init__(self, desk: "DeskPage") -> None:
        super().__init__(desk)
        form = desk.docks.panel("booking")
        assert isinstance(form, BookingPanel)
        self.form, self._desk, self._model = form, desk, desk.model
        #: The request that is being edited, and the call that was put aside for it.
        self.editing: Request | None = None
        self._put_aside = Entry()
        self._sending: Job | None = None
        self._jobs: list[Job] = []
        self._quoter = Quoter(desk.model, self)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self._connect()
        self._fill(Entry())

    def _connect(self) -> None:
        form = self.form
        self._typing.timeout.connect(self._renew)
        self._quoter.answered.connect(self._show_quote)
        form.fields.changed.connect(self._note_typing)
        form.needs_renewing.connect(self._renew)
        form.dismissed.connect(self.dismiss)
        form.confirm.triggered.connect(lambda: self._finish(accept=True))
        form.leave.triggered.connect(lambda: self._finish(accept=False))
        form.start_over.clicked.connect(self._start_over)
        form.cards.rows.picked.connect(self._preview)
        for field, end in form.fields.ends.items():
            end.pick.clicked.connect(partial(self._pick_on_map, field))
        self._desk.map.search.customers = form.customers.matching
        self._desk.map.search.customer_chosen.connect(self.open_new)

    # Opening and closing

    def open_new(self, customer: Customer | None = None) -> None:
        """A call that was left unfinished is still there."""
        if self._model.can_decide:
            self._fill(self._put_aside if self.editing else self.form.fields.entry())
            self._show()
            if customer is not None:
                self.form.fields.take_customer(customer)

    def edit(self, key: str) -> None:
        record = self._model.state.requests[key]
        if self.editing is None:
            self._put_aside = self.form.fields.entry()
        self._fill(entry_of(record.request, self._model.words.calendar), record.request)
        self._show()

    def dismiss(self) -> None:
        """An edit is dropped, but a call stays as it is."""
        edited = self.editing
        if edited is not None:
            self._fill(self._put_aside)
        self._desk.map.tools.cancel()
        self._desk.docks.show_panel("details")
        self._desk.setFocus()
        if edited is not None:
            self._model.select_request(edited.id)

    def _show(self) -> None:
        self._model.select(None)
        self._desk.docks.show_panel("booking")

    def _fill(self, entry: Entry, editing: Request | None = None) -> None:
        self.editing = editing
        self._quoter.want(())
        self._model.show_draft(None)
        title = tr("Edit {request}").format(request=editing.id) if editing else tr("New request")
        self.form.title.setText(title)
        self.form.start_over.set_words(tr("Discard changes") if editing else tr("Clear"))
        self.form.fields.show_entry(entry, editing is not None)

    def _start_over(self) -> None:
        if self.editing is not None:
            self.dismiss()
        else:
            self._fill(Entry())
            self.form.setFocus()

    def _pick_on_map(self, field: str) -> None:
        self._desk.map.pick_point(_PROMPTS[field], partial(self._take_point, field))

    def _take_point(self, field: str, place: Place) -> None:
        fields = self.form.fields
        fields.ends[field].show_end(End(place=place))
        entry = fields.entry()
        if field == "pickup" and not (entry.dropoff.text or entry.visit):
            self._pick_on_map("dropoff")
        else:
            fields.timing.when.setFocus()

    # The quote

    def _requests(self) -> tuple[Request, ...]:
        model = self._model
        assert model.travel is not None
        reader = Reader(self.form.fields.entry(), model.state, model.now, model.travel)
        if self.editing is None:
            return reader.new_requests(model.snapshot.reserved_ids)
        # It may have been pinned or moved since the form was opened.
        return (reader.edited(self.editing, model.state.requests[self.editing.id].request),)

    def _note_typing(self) -> None:
        self.form.problem.show_if_any("")
        if self.form.in_sight and self.form.isAncestorOf(self.form.window().focusWidget()):
            self._model.select(None)
        self._typing.start()

    def _renew(self) -> None:
        if not (self.form.in_sight and self._model.can_decide):
            self._quoter.want(())
            self._model.show_draft(None)
            return
        self._name_buttons()
        try:
            requests = self._requests()
        except FieldError as error:
            self._show_words(str(error), "muted" if error.missing else "late", self._sketch())
            return
        if self.form.fields.entry().is_for_diary:
            words = tr("This waits in the diary, and is planned with that day's shift.")
            self._show_words(words, "text", requests[0])
            self._show_price(tariff_price(requests[0], self._model))
        else:
            self._quoter.want(requests)

    def _sketch(self) -> Request | None:
        """The places that are known so far, for the map."""
        ends = [end.end.place for end in self.form.fields.ends.values()]
        pickup, dropoff = (Task(place) if place else None for place in ends)
        return Request("", pickup, dropoff) if pickup or dropoff else None

    def _show_words(self, words: str, tone: str, draft: Request | None) -> None:
        self._quoter.want(())
        self._show_draft(draft, {Key("quote"): tr("Quote"), Key("words"): Card(Line(words, tone))})
        self._show_price(None)

    def _show_quote(self) -> None:
        if not (quotes := self._quoter.quotes):
            self._show_words(self._quoter.problem, "late", self._sketch())
            return
        if self.editing is not None:
            holder = self._model.state.requests[self.editing.id].vehicle
            quotes = [(request, as_edit(answer, holder)) for request, answer in quotes]
        request, answer = quotes[0]
        self._show_draft(
            request,
            draft_entries(quotes, self._model.words, self._model.state.scenario),
            answer.quote,
        )
        self._show_price(answer.revenue)

    def _show_draft(
        self, draft: Request | None, entries: Entries, quote: Quote | None = None
    ) -> None:
        model, before = self._model, self._model.draft
        model.show_draft(draft, quote)
        self.form.cards.show_entries(entries)
        offer = None if model.selection else model.shown_offer
        self.form.cards.rows.mark(offer and offer_key(offer))
        has_moved = draft is not None and (before is None or _places(before) != _places(draft))
        if has_moved and model.selection is None and not self._desk.map.tools.active:
            self._desk.map.reveal_selection()

    def _show_price(self, price: float | None) -> None:
        words = tr("{price} by the tariff").format(price=self._model.words.money(price))
        self.form.fields.boxes["revenue"].setPlaceholderText("" if price is None else words)

    def _preview(self, key: Key) -> None:
        self._model.select(None)
        self._model.preview(key.via or key.id)

    def _name_buttons(self) -> None:
        form, is_for_diary = self.form, self.form.fields.entry().is_for_diary
        confirm = tr("Write in the diary") if is_for_diary else tr("Accept")
        form.confirm_button.set_words(tr("Save") if self.editing else confirm)
        can_leave = not (self.editing or is_for_diary)
        form.leave.setEnabled(can_leave)
        form.leave_button.setVisible(can_leave)

    # Handing over

    def _finish(self, accept: bool) -> None:
        if self._sending is not None or not self._model.can_decide:
            return
        try:
            requests = self._requests()
        except FieldError as error:
            self.form.point_out(error.field, str(error))
            return
        entry = self.form.fields.entry()
        if entry.is_for_diary:
            diary, calendar = diary_of(self._desk.window()), self._model.words.calendar  # type: ignore[arg-type]
            self._send(requests, lambda: write_in_diary(diary, requests, calendar, entry.weekdays))
        elif (command := self._command(requests, accept)) is not None:
            self._send(requests, self._model.source.send(command).result)

    def _command(self, requests: tuple[Request, ...], accept: bool) -> Command | None:
        if self.editing is not None:
            return Edit(requests[0])
        if not accept:
            return Book(requests, accept=False)
        model = self._model
        if model.selection is None and model.shown_offer is None and self._quoter.has_offers:
            self.form.problem.show_if_any(tr("The offer that you picked is gone. Pick another."))
            return None
        is_quoted = model.selection is None and model.draft == requests[0]
        if is_quoted and model.alternative is not None:
            return Book(requests, via=model.alternative.via)
        return Book(requests, model.offer.vehicle if is_quoted and model.offer else None)

    def _send(self, requests: tuple[Request, ...], work: Callable[[], str | None]) -> None:
        """The form keeps all that it holds until that is safely stored."""
        self._sending = job = self._job(work)
        job.finished.connect(partial(self._note_done, requests))
        job.failed.connect(self._note_refusal)
        job.start()

    def _job(self, work: Callable[[], object]) -> Job:
        job = Job(lambda progress: work())
        self._jobs = [*self._jobs[-3:], job]
        return job

    def _note_refusal(self, why: str) -> None:
        self._sending = None
        self.form.problem.show_if_any(why)

    def _note_done(self, requests: tuple[Request, ...], diary_words: str | None) -> None:
        model, self._sending = self._model, None
        model.poll()
        if self.editing is None:
            assert model.travel is not None
            kept = (model.state.scenario, self.form.customers, Places(model.state, model.travel))
            job = self._job(partial(remember_call, requests[0], *kept))
            job.failed.connect(lambda why: model.noticed.emit(why, True))
            job.start()
            self._fill(Entry())
        self.dismiss()
        if diary_words is None and requests[0].id in model.state.requests:
            model.select_request(requests[0].id)
        model.noticed.emit(diary_words or confirmation(requests, model), False)

    def shut(self) -> None:
        self._typing.stop()
        self._quoter.want(())
        self.form.fields.shut()
        for job in self._jobs:
            job.cancel()


def _places(request: Request) -> tuple[Place, Place]:
    return request.first.place, request.last.place
