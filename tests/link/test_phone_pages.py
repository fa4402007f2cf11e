"""The driver's and the customer's page, in a real browser."""

import time

import pytest
from playwright.sync_api import expect

from engine.model import Status, StopKind
from engine.shift import commands as c
from engine.shift import events
from engine.shift.advice import AlertKind
from tests.link.phone import CHROMIUM, SCREEN, Phone, chromium
from tests.polling import wait_until
from tests.shift.earth import errand, town
from tests.shift.histories import steady_history, with_history

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")

MARKUP = "<img src=x onerror=alert(1)><b>Ring</b>" + "twice" * 20
PARCEL = errand(
    "R1", 5, 15, ("Mill Road 4", "Quay 9"), name="Bakery", phone="+358 (40) 123-45", notes=MARKUP
)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def served(serve):
    served = serve(with_history(town(PARCEL), steady_history(), promises=True))
    wait_until(lambda: served.state.vehicles["A"].plan)
    return served


@pytest.fixture
def open_page(browser, served):
    phones = []

    def open_page(path, **options):
        phones.append(Phone(browser, served.url + path, **options))
        return phones[-1]

    yield open_page
    for phone in phones:
        phone.context.close()
        assert not phone.faults
        assert all(url.startswith(served.url) for url in phone.asked)


@pytest.fixture
def driver(open_page, served):
    phone = open_page(f"/d/{served.driver_token('A')}")
    phone.shows("#place", "Mill Road 4")
    return phone


def told(served, kind):
    return [event for event in served.state.journal if isinstance(event, kind)]


def test_a_driver_works_through_the_stops_with_one_thumb(driver, served):
    page = driver.page
    assert page.locator("#notes").text_content() == MARKUP and driver.fits()
    assert page.locator("#call").get_attribute("href") == "tel:+3584012345"
    assert page.locator("#navigate").get_attribute("href").startswith("geo:60")
    for button in page.locator("footer button").all():
        box = button.bounding_box()
        assert box["height"] >= 48 and 0.7 * SCREEN["height"] < box["y"] < SCREEN["height"] - 48
    driver.tap("Arrived")
    driver.shows("#arrived", "✓")
    driver.tap("Done", "Back", "Done", "Yes, done")
    driver.shows("#place", "Quay 9")
    driver.tap("Problem", "Stuck in traffic", "Send", "Done")
    page.get_by_label("Receiver's name").fill("Front desk")
    driver.tap("Yes, done")
    driver.shows("#message", "Nothing to do")
    driver.shows("#signal", "Up to date")
    record = served.state.requests["R1"]
    assert (record.status, record.receiver) == (Status.SERVED, "Front desk")
    assert [event.tap.reason for event in told(served, events.TapRaised)] == ["Stuck in traffic"]
    assert page.locator("#changes").is_hidden()


def test_taps_without_signal_outlast_a_reload_and_keep_their_times(driver, served):
    page, wrong_clock = driver.page, time.time() - 86400
    page.wait_for_function("() => navigator.serviceWorker.controller")
    wait_until(lambda: page.evaluate("caches.match(location.href).then(Boolean)"))
    driver.context.set_offline(True)
    served.server.close()  # A service worker gets past the browser's own switch.
    page.clock.set_fixed_time(wrong_clock + 6 * 60)
    driver.tap("Done", "Yes, done")
    page.reload()
    driver.shows("#signal", "No signal 1 tap kept")
    driver.shows("#place", "Quay 9")
    page.clock.set_fixed_time(wrong_clock + 18 * 60)
    driver.tap("Done", "Yes, done")
    page.clock.set_fixed_time(wrong_clock + 40 * 60)
    served.restart()
    served.advance(40)
    driver.context.set_offline(False)
    driver.shows("#signal", "Up to date")
    assert [event.when for event in told(served, events.StopMarked)] == pytest.approx([6, 18])
    assert served.state.requests["R1"].dropped_off == pytest.approx(18)


def test_a_tap_whose_answer_is_lost_counts_once(open_page, served):
    def lose_answer(route):
        route.fetch()
        route.abort()

    driver = open_page(f"/d/{served.driver_token('A')}", service_workers="block")
    driver.page.route("**/taps", lose_answer, times=1)
    driver.tap("Problem", "Cannot find it", "Send")
    wait_until(lambda: driver.look_again() or sum(u.endswith("/taps") for u in driver.asked) == 2)
    driver.shows("#signal", "Up to date")
    assert len(told(served, events.TapRaised)) == 1


def test_a_changed_plan_is_announced_until_the_driver_has_seen_it(driver, served):
    served.do(c.Submit((errand("R2", 1, 2, ("Market 1", "Market 2")),)))
    served.do(c.Cancel("R1"))
    driver.look_again()
    driver.shows("#changes", "No longer yours: Pick up R1, Mill Road 4")
    driver.page.reload()
    driver.shows("#changes", "New: Pick up R2, Market 1")
    driver.shows("#badge", "New")
    driver.tap("Got it")
    served.do(c.MarkDone("A", "R2", StopKind.PICKUP))
    driver.look_again()
    driver.shows("#place", "Market 2")
    assert driver.page.locator("#changes").is_hidden()


def test_a_tap_on_a_stop_that_moved_meanwhile_reaches_the_desk_as_an_alert(driver, served):
    driver.tap("No-show")
    served.do(c.Move("R1", "B", force=True))
    driver.tap("Yes, no-show")
    wait_until(lambda: [a for a in served.snapshot.alerts if a.kind is AlertKind.STRAY])
    assert served.state.requests["R1"].vehicle == "B"


def test_a_tap_after_the_end_of_the_shift_is_shown_as_not_recorded(driver, served):
    driver.tap("Done")
    served.do(c.EndShift())
    driver.tap("Yes, done")
    driver.shows("#refused", "The shift has been ended")
    driver.shows("#message", "The shift is over")


def test_a_customer_follows_one_order_and_learns_nothing_else(open_page, served):
    served.do(c.Submit((errand("Other", 6, 7, name="Someone else"),)))
    path = f"/c/{served.customer_token('R1')}"
    customer = open_page(path)
    customer.shows("#headline", "Confirmed")
    customer.shows("#next", "06:05")
    customer.shows("#steps", "Promised 06:05–06:10")
    served.advance(3)
    served.do(c.MarkDone("A", "R1", StopKind.PICKUP))
    customer.look_again()
    customer.shows("#headline", "On its way")
    customer.shows("#next", "06:13")
    sent = served.http.get(f"{path}/status").text
    assert not any(word in sent for word in ("Other", "Someone", '"A"', "Mill", "Bakery", "60."))
    customer.context.set_offline(True)
    customer.look_again()
    customer.shows("#signal", "out of date")
    assert customer.fits()


def test_a_link_opens_only_its_own_page(open_page, served):
    drivers, customers = served.driver_token("A"), served.customer_token("R1")
    open_page(f"/c/{drivers}").shows("#headline", "not valid")
    stranger = open_page(f"/d/{customers}")
    stranger.shows("#message", "not valid")
    expect(stranger.page.locator("footer")).to_be_hidden()
    assert served.http.get(f"/d/{served.driver_token('B')}/plan").json()["stops"] == []


@pytest.mark.parametrize(
    ("tap", "status"),
    [
        ({"button": "fly"}, 422),
        ({"kind": "break"}, 422),
        ({"request": "R9"}, 409),
        ({"kind": None}, 409),
    ],
)
def test_a_tap_that_makes_no_sense_is_refused_and_leaves_nothing(served, tap, status):
    sound = {"id": "0123456789", "button": "done", "request": "R1", "kind": "pickup"}
    answer = served.http.post(f"/d/{served.driver_token('A')}/taps", json=sound | tap)
    assert (answer.status_code, served.state.vehicles["A"].taps) == (status, ())
