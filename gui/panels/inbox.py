"""What needs the dispatcher now."""

from itertools import islice

from engine.shift.events import Mode
from engine.shift.views.inbox import inbox_card
from engine.shift.views.language import tr
from gui.actions.action import Actions
from gui.booking.several import SeveralRequests
from gui.desk_model import DeskModel, Kind
from gui.overruling.alerts import AlertList
from gui.panels.panel import Panel
from gui.replay.recorded import with_best_offer
from gui.widgets.buttons import Button
from gui.widgets.card_list import CardList
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label, heading

#: A longer inbox cuts its lines short, so that only the cards in sight need to be made.
_MOST_WRAPPED = 60

_EMPTY = {
    Mode.MANUAL: tr("Nothing to decide.\nNew requests will appear here."),
    Mode.ASSISTED: tr("Nothing to decide.\nClear cases are accepted for you; the rest wait here."),
    Mode.AUTO: tr("The policy decides every request.\nChoose Manual or Assisted to take part."),
}


class InboxPanel(Panel):
    pause_ms = 200

    def __init__(self, model: DeskModel, actions: Actions) -> None:
        super().__init__(model, actions)
        self.requests = CardList(tr("Requests to decide"), padding=9, ruled=True)
        self.alerts = AlertList(model)
        self._count = Label(tone="muted", size=12)
        self._alert_count = Label(tone="muted", size=12)
        self.new = Button(tr("+ New"), actions["new_request"].trigger, role="link")
        self.new.set_words(tr("+ New"), tr("New request (N)"))
        self.tools = [self._count] if model.kind is Kind.REPLAY else [self._count, self.new]
        self.plan = Button("", actions["plan_together"].trigger, role="link")
        title = heading(tr("Alerts"))
        self.dismiss = Button(tr("Dismiss"), self.alerts.dismiss_chosen, role="link")
        self.dismiss.set_words(tr("Dismiss"), tr("Leave the plan as it is, and end this alert"))
        tools = row(title, STRETCH, self.dismiss, self._alert_count, margins=(12, 8, 12, 4))
        foot = surface("foot", tools)
        self.setLayout(column(self.requests, self.plan, foot, self.alerts, gap=0))
        self.setFocusProxy(self.requests)
        self.setMinimumWidth(230)

        SeveralRequests(self.requests, self.requests.rows, model)
        self.alerts.rows.picked.connect(lambda key: model.select(self.alerts.subject(key)))
        self.requests.activated.connect(model.reveal_requested)
        self.alerts.activated.connect(model.reveal_requested)
        model.selection_changed.connect(self._follow_selection)
        self.refresh_on(model.ticked)

    def refresh(self) -> None:
        model = self.model
        snapshot, words = model.snapshot, model.words
        speed = snapshot.speed if model.kind is Kind.PRACTICE else 1.0
        keys = self._keys()
        self.requests.placeholder = self._why_empty()
        self.requests.show_keys(
            keys,
            lambda key: with_best_offer(inbox_card(snapshot, key, words, speed), model, key),
            len(keys) <= _MOST_WRAPPED,
        )
        self._show_counts()
        self._alert_count.setText(str(self.alerts.renew() or ""))
        chosen = self.alerts.chosen
        self.dismiss.setVisible(model.can_decide and chosen is not None and bool(chosen.taps))

    def _show_counts(self) -> None:
        model = self.model
        state, waiting = model.state, len(model.state.pending)
        words = tr("{count} selected") if model.batch else tr("{count} waiting")
        count = len(model.batch) or waiting
        self._count.setText(words.format(count=count) if count else "")
        ahead = (key for key in state.pending if state.requests[key].request.ready > model.now)
        has_bookings = len(list(islice(ahead, 2))) == 2
        self.plan.set_words(tr("Plan all {count} together").format(count=waiting), "Shift+O")
        self.plan.setVisible(has_bookings and self.commands["plan_together"].isEnabled())

    def _keys(self) -> list[str]:
        """The selected request keeps its row when it is decided, until the user moves on."""
        state, selected = self.model.state, self.model.selected_request
        decided = selected in state.requests and selected not in state.pending
        if decided and selected in self.requests.rows.keys:
            return [key for key in state.requests if key == selected or key in state.pending]
        return list(state.pending)

    def _why_empty(self) -> str:
        if self.model.kind is Kind.REPLAY:
            return tr("No request was waiting at this moment.")
        if self.model.state.ended:
            return tr("The shift is over.")
        if self.model.state.closed:
            return tr("All work is done.")
        if self.model.kind is Kind.LIVE and not self.model.state.requests:
            return tr("No work yet.\nPress N to take a call, or drop a sheet of orders here.")
        return _EMPTY[self.model.state.mode]

    def _follow_selection(self) -> None:
        chosen = self.alerts.chosen
        self.alerts.rows.mark(chosen.key if chosen else self.model.selected_request, reveal=True)
        self.refresh_soon()
