from msgspec.structs import replace
from PySide6.QtCore import Qt

from engine.model import DispatchSettings, Status
from engine.policies.catalogue import DESCRIPTIONS
from engine.shift.commands import Accept, SetMode, Submit
from engine.shift.events import Decider, Mode
from engine.shift.views.details import Key
from gui.widgets.dispatch_form import DispatchForm
from tests.gui.driver import words_in

Keys = Qt.Key


def test_the_inbox_gives_the_best_offer_or_the_reason_and_remedy(dispatcher):
    inbox = dispatcher.panel("inbox").requests
    dispatcher.until(lambda: "Near · pickup 08:30 · +4.0 km" in words_in(inbox))
    dispatcher.until(lambda: "Fits if the pickup may be" in words_in(inbox))
    assert dispatcher.model.snapshot.quotes["R3"].reason in words_in(inbox)


def test_details_rank_the_offers_and_give_each_refusal(dispatcher):
    dispatcher.pick("R1")
    cards = dispatcher.panel("details").cards
    dispatcher.until(lambda: Key("refusal", "Tiny") in cards.rows.keys)
    assert [key.id for key in cards.rows.keys if key.kind == "offer"] == ["Near", "Far"]
    assert "Costs €4 · leaves €46" in words_in(cards)


def test_the_accept_button_takes_the_offer_that_was_clicked(dispatcher):
    dispatcher.pick("R1")
    details = dispatcher.panel("details")
    dispatcher.click_row(details.cards, Key("offer", "Far"))
    dispatcher.click(details.buttons["accept"])
    dispatcher.until(lambda: dispatcher.record("R1").status is Status.ACCEPTED)
    assert dispatcher.record("R1").vehicle == "Far"
    assert dispatcher.record("R1").decided_by is Decider.DISPATCHER


def test_keys_alone_work_through_the_inbox(dispatcher):
    model = dispatcher.model
    dispatcher.press(Keys.Key_J)
    dispatcher.until(lambda: model.quote and len(model.quote.offers) == 2)
    dispatcher.until(dispatcher.window.commands["offer_2"].isEnabled)
    for key in (Keys.Key_2, Keys.Key_A):
        dispatcher.press(key)
    dispatcher.until(lambda: dispatcher.record("R1").vehicle == "Far")
    for key in (Keys.Key_J, Keys.Key_R):
        dispatcher.press(key)
    dispatcher.until(lambda: dispatcher.record("R2").status is Status.REJECTED)
    assert list(model.state.pending) == ["R3"]


def test_a_request_that_fits_nowhere_is_rejected_with_the_reason(dispatcher):
    dispatcher.pick("R3")
    buttons, reason = dispatcher.panel("details").buttons, dispatcher.model.quote.reason
    assert not buttons["accept"].isEnabled()
    dispatcher.click(buttons["reject"])
    dispatcher.until(lambda: dispatcher.record("R3").status is Status.REJECTED)
    assert reason in dispatcher.record("R3").reason


def test_a_key_does_not_land_on_another_request_when_the_selected_one_is_decided(dispatcher):
    dispatcher.pick("R1")
    dispatcher.model.source.send(Accept("R1"))
    dispatcher.until(lambda: "R1" not in dispatcher.model.state.pending)
    for key in (Keys.Key_R, Keys.Key_A):
        dispatcher.press(key)
    dispatcher.model.source.send(SetMode(Mode.MANUAL)).result()
    dispatcher.model.poll()
    assert dispatcher.model.selected_request == "R1"
    assert list(dispatcher.model.state.pending) == ["R2", "R3"]
    assert dispatcher.panel("inbox").requests.rows.keys == ["R1", "R2", "R3"]


def test_new_requests_leave_the_selection_and_the_scroll_position_alone(dispatcher):
    inbox, like = dispatcher.panel("inbox").requests, dispatcher.record("R1").request

    def submit(numbers):
        dispatcher.model.send(Submit(tuple(replace(like, id=f"N{n}") for n in numbers)))
        dispatcher.until(lambda: f"N{numbers[-1]}" in inbox.rows.keys)

    def top_row():
        return inbox.rows.keys[inbox.indexAt(inbox.rect().topLeft()).row()]

    submit(range(20))
    dispatcher.pick("N12")
    top = top_row()
    dispatcher.model.send(Accept("R1"))
    submit(range(20, 25))
    assert "R1" not in inbox.rows.keys
    assert (top_row(), dispatcher.model.selected_request) == (top, "N12")


def test_a_refused_command_is_told_without_a_box(dispatcher, qapp):
    dispatcher.model.send(Accept("R1", "Tiny"))
    dispatcher.until(dispatcher.window.toast.isVisible)
    assert "Tiny" in dispatcher.window.toast.text()
    assert qapp.activeModalWidget() is None


def test_a_request_and_a_route_can_be_pinned_and_unpinned(dispatcher):
    dispatcher.accept("R1")
    details = dispatcher.panel("details")
    pin = details.buttons["pin"]
    dispatcher.click(pin)
    dispatcher.until(lambda: pin.text() == "Unpin")
    assert dispatcher.record("R1").request.vehicle == "Near"
    dispatcher.press(Keys.Key_P)
    dispatcher.until(lambda: dispatcher.record("R1").request.vehicle is None)

    dispatcher.click_row(details.cards, Key("vehicle", "Near"))
    dispatcher.until(lambda: pin.text() == "Pin route")
    dispatcher.click(pin)
    dispatcher.until(lambda: pin.text() == "Unpin route")
    assert dispatcher.record("R1").request.first.order is not None


def test_auto_decides_what_was_waiting_and_says_so(dispatcher):
    dispatcher.pick("R1")
    dispatcher.click(dispatcher.desk.header.modes[Mode.AUTO])
    dispatcher.until(lambda: dispatcher.model.state.mode is Mode.AUTO)
    dispatcher.run_flat_out()
    dispatcher.until(lambda: not dispatcher.model.state.pending)
    assert dispatcher.window.toast.text() == "R1 was accepted by the policy"
    checked = [mode for mode, b in dispatcher.desk.header.modes.items() if b.isChecked()]
    assert checked == [Mode.AUTO]


def test_the_clock_stands_while_paused_and_countdowns_end_in_alerts(dispatcher):
    paused_at = dispatcher.model.now
    dispatcher.qtbot.wait(150)
    assert dispatcher.model.now == paused_at
    dispatcher.run_flat_out()
    alerts = dispatcher.panel("inbox").alerts
    dispatcher.until(lambda: "R1 is overdue" in words_in(alerts))
    dispatcher.click_row(alerts, "R1")
    assert dispatcher.model.selected_request == "R1"


def test_the_policy_is_changed_during_the_shift(dispatcher):
    form = dispatcher.click_tab("policy", beside="details").form
    dispatcher.qtbot.keyClick(form.controls["policy"], Keys.Key_Up)
    dispatcher.until(lambda: dispatcher.model.state.scenario.dispatch.policy == "append")
    dispatcher.qtbot.keyClick(form.controls["countdown"], Keys.Key_Up)
    dispatcher.until(lambda: dispatcher.model.state.scenario.dispatch.countdown == 6)
    assert form.description.text() == DESCRIPTIONS["append"]
    dispatcher.pick("R1")
    assert not form.isEnabled(), "behind the details, it must be out of reach of the keys"


def test_the_form_has_every_setting_and_shows_those_that_the_policy_heeds(qtbot):
    form = DispatchForm()
    qtbot.addWidget(form)
    assert set(form.controls) == set(DispatchSettings.__struct_fields__)
    assert not form.controls["weight"].isVisibleTo(form)
    form.show_settings(DispatchSettings(policy="blend"))
    assert form.controls["weight"].isVisibleTo(form)
    qtbot.keyClicks(form.controls["max_delay"], "0; x5;15.5")
    qtbot.keyClick(form.controls["max_delay"], Keys.Key_Return)
    assert form.settings.max_delay == (0, 5, 15.5)


def test_an_offer_that_is_gone_is_not_replaced_by_another(dispatcher):
    dispatcher.pick("R1")
    dispatcher.click_row(dispatcher.panel("details").cards, Key("offer", "Far"))
    pinned_elsewhere = replace(dispatcher.record("R1").request, vehicle="Near")
    dispatcher.model.send(Submit((pinned_elsewhere,)))
    dispatcher.until(lambda: len(dispatcher.model.quote.offers) == 1)
    assert not dispatcher.window.commands["accept"].isEnabled()
