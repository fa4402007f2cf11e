"""The link from the window."""

import socket

import httpx
import pytest
import segno
from PySide6.QtGui import QGuiApplication

from engine.shift import starts
from engine.shift.events import Mode
from gui import opening
from gui.link.driver_slip import DriverSlip
from gui.link.window import LinkWindow
from gui.overruling.menus import menu_for
from tests.link.served import client_for
from tests.shift.bench import line, van

ORDER = {"id": "A-1", "pickup_x": 1, "pickup_y": 0, "dropoff_x": 9, "dropoff_y": 0}


def go_live(user):
    start = starts.live(line([van("Van 1", 0, driver="Day driver")]), Mode.MANUAL)
    user.window.launch("Line", lambda progress: opening.started(start, progress))
    user.until_open()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        return taken.getsockname()[1]


def turn_on(user, port):
    user.window.commands["link"].trigger()
    window = user.window.findChild(LinkWindow)
    window.port.box.setText(str(port))
    user.click(window.toggle)
    user.until(lambda: user.desk.link.server or user.desk.link.failure, 120_000)
    return window


def from_menu(user, name):
    menu = menu_for(user.model.selection, user.window.commands, user.window)
    assert user.window.commands[name] in menu.actions()
    user.window.commands[name].trigger()


def test_it_is_off_until_switched_on_and_a_token_lasts_until_revoked(user):
    go_live(user)
    assert not user.desk.link.is_on and not user.desk.header.link.isVisible()
    window = turn_on(user, port := free_port())
    assert window.status.text() == f"On at http://127.0.0.1:{port}, for this computer only"
    assert user.desk.header.link.isVisible()
    window.tokens.name.box.setText("Web shop")
    user.click(window.tokens.make)
    with client_for(user.desk.link.origin, window.tokens.token.text()) as shop:
        assert shop.post("/api/requests", json=ORDER).json()["status"] == "pending"
        user.until(lambda: "A-1" in user.panel("inbox").requests.rows.keys)

        go_live(user)  # The next day's shift.
        user.until(lambda: user.desk.link.server and not user.window.findChild(LinkWindow))
        assert shop.post("/api/requests", json=ORDER).status_code == 201

        user.click(user.desk.header.link)
        window = user.window.findChild(LinkWindow)
        window.tokens.holders.setCurrentRow(0)
        user.click(window.tokens.revoke)
        assert shop.get("/api/shift").status_code == 401
        user.click(window.toggle)
        with pytest.raises(httpx.TransportError):
            shop.get("/api/shift")
    go_live(user)
    assert not user.desk.link.is_on


def test_a_port_in_use_is_told_of_and_another_can_be_tried(user):
    go_live(user)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        window = turn_on(user, port := taken.getsockname()[1])
    assert f"Port {port} is in use" in window.status.text()
    assert user.desk.header.link.text() == "Link failed"
    turn_on(user, free_port())
    assert user.desk.header.link.text() == "Link on"


def test_a_driver_gets_a_qr_code_and_a_customer_a_link(dispatcher):
    user = dispatcher
    turn_on(user, free_port()).close()
    user.model.select_vehicle("Near")
    from_menu(user, "drivers_link")
    slip = user.window.findChild(DriverSlip)
    user.until(slip.code.isVisible)
    wanted, picture = list(segno.make_qr(slip.url).matrix_iter()), slip.code.grab().toImage()
    dot = min(picture.width(), picture.height()) // len(wanted)
    left, top = ((side - dot * len(wanted) + dot) // 2 for side in picture.size().toTuple())
    dots = range(len(wanted))
    drawn = [
        [picture.pixelColor(left + x * dot, top + y * dot).black() > 128 for x in dots]
        for y in dots
    ]
    assert dot >= 3 and drawn == [list(map(bool, row)) for row in wanted]

    with client_for(user.desk.link.origin) as phone:
        first = slip.url
        assert phone.get(f"{first}/plan").status_code == 200
        user.click(slip.renew)
        assert [phone.get(f"{url}/plan").status_code for url in (first, slip.url)] == [401, 200]

        user.model.select_request("R1")
        from_menu(user, "customers_link")
        assert phone.get(f"{QGuiApplication.clipboard().text()}/status").status_code == 200
