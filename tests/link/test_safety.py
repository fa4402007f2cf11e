"""Tokens, limits, TLS and clients that stall."""

import socket
import ssl
import time
from contextlib import suppress
from datetime import datetime

import pytest
import trustme

from engine.link import connections, limits
from engine.link.listening import Listening
from engine.link.server import Server
from engine.link.tokens import FILE_NAME, Kind, Tokens
from engine.model import InputError
from engine.shift import starts
from tests.link.served import OPENED, TOKEN, client_for
from tests.shift.bench import line, trip, van

FLEET = line([van("v", 0), van("w", 9)], [trip("a", 1, 2)])


def test_each_token_opens_only_its_own_door_until_revoked_and_is_in_no_file(serve, tmp_path):
    link = serve(FLEET)
    made = [
        link.api.post("/api/links", json=of).json() for of in ({"vehicle": "v"}, {"request": "a"})
    ]
    driver, customer = (each["token"] for each in made)
    shop = link.tokens.issue(Kind.ORDERS, "Shop")
    link.restart()
    assert [link.http.get(each["url"]).status_code for each in made] == [200, 200]

    def doors(token):
        header = {"Authorization": f"Bearer {token}"}
        paths = ("/api/vehicles", f"/d/{token}/plan", f"/c/{token}/status")
        return [link.http.get(path, headers=header).is_success for path in paths]

    assert [doors(token) for token in (shop, driver, customer, shop[:-1])] == [
        [True, False, False],
        [False, True, False],
        [False, False, True],
        [False, False, False],
    ]
    stored = b"".join(file.read_bytes() for file in tmp_path.glob("*.db"))
    assert stored and not any(t.encode() in stored for t in (shop, driver, customer, TOKEN))
    assert link.api.delete("/api/links", params={"vehicle": "v"}).json() == {"revoked": 1}
    assert not any(doors(driver))
    link.restart()
    assert not any(doors(driver)) and any(doors(customer))
    link.close()
    logged = link.path.read_bytes()
    assert not any(t.encode() in logged for t in (shop, driver, customer, TOKEN))


def test_which_tokens_hold_on_another_day(tmp_path):
    def day(number, driver):
        scenario = line([van("v", 0, driver=driver)], start=datetime(2026, 3, number))
        state = starts.live(scenario, now=OPENED).ledger.state
        return Tokens(tmp_path / f"{number}.shift", state)

    monday = day(2, "Early")
    tokens = [monday.issue(kind, "v", "Early") for kind in Kind]
    practice = Tokens(tmp_path / "p.shift", starts.practice(FLEET).ledger.state)
    assert [
        [bool(other.find(t)) for t in tokens]
        for other in (day(3, "Early"), day(4, "Late"), practice)
    ] == [
        [True, True, False],
        [True, False, False],
        [False, False, False],
    ]
    assert [file.name for file in tmp_path.iterdir()] == [FILE_NAME]


def test_a_body_past_the_limits_is_refused_and_the_link_goes_on(serve):
    link = serve(FLEET)
    large = b" " * (limits.BODY_BYTES + 1)
    bodies = {
        413: [large, large * 40, iter([large[:9], large[9:]])],
        400: [b"[" * 60_000, b'{"a":' * 17 + b"1" + b"}" * 17, b"", b"\xff", b'{"load": NaN}'],
        422: [b"[]", b'{"notes": "' + b"[" * 40 + b'"}'],
    }
    for status, refused in bodies.items():
        for body in refused:
            assert link.api.post("/api/requests", content=body).status_code == status
    assert link.api.get("/api/requests/a").json()["status"] == "accepted"


def test_a_token_has_its_own_rate(monkeypatch, serve):
    link = serve(FLEET)
    monkeypatch.setattr(limits, "STRANGER_RATE", limits.Rate(0, 2))
    assert [link.http.get("/api/shift").status_code for _ in range(3)] == [401, 401, 429]
    assert link.api.get("/api/shift").status_code == 200

    busy, calm = link.customer_token("a"), link.customer_token("a")
    answers = (link.http.get(f"/c/{busy}/status") for _ in range(2000))
    count, refusal = next((n, a) for n, a in enumerate(answers) if not a.is_success)
    assert count >= limits.CUSTOMER_RATE.burst
    assert (refusal.status_code, refusal.headers["retry-after"]) == (429, "1")
    assert link.http.get(f"/c/{calm}/status").status_code == 200


def stalled(link, words):
    client = socket.create_connection(("127.0.0.1", link.server.port), timeout=30)
    client.sendall(words)
    return client


def is_dropped(client):
    with client, suppress(ConnectionError):
        return client.recv(1) == b""
    return True


def test_clients_that_stall_hold_up_nobody_and_are_dropped(monkeypatch, serve):
    link = serve(FLEET)
    link.api.get("/api/shift")
    monkeypatch.setattr(limits, "PATIENCE_SECONDS", 0.3)
    head = b"POST /api/requests HTTP/1.1\r\nHost: desk\r\nContent-Length: 9\r\n\r\n"
    clients = [stalled(link, words) for words in (b"", head[:20], head + b"{")]
    assert link.api.delete("/api/requests/a").json()["status"] == "cancelled"
    assert all(map(is_dropped, clients))


def test_at_the_limit_the_longest_silent_makes_room(monkeypatch, serve):
    monkeypatch.setattr(connections, "most_connections", lambda: 2)
    monkeypatch.setattr(limits, "PATIENCE_SECONDS", 600)
    link = serve(FLEET)
    first = stalled(link, b"")
    time.sleep(0.05)
    with stalled(link, b"GET"):
        assert link.api.get("/api/shift").status_code == 200
        assert is_dropped(first)


def test_tls_with_the_users_certificate(serve, tmp_path):
    authority, files = (
        trustme.CA(),
        {name: tmp_path / f"{name}.pem" for name in ("certificate", "key")},
    )
    issued = authority.issue_cert("127.0.0.1")
    issued.cert_chain_pems[0].write_to_path(files["certificate"])
    issued.private_key_pem.write_to_path(files["key"])
    link, trust = serve(FLEET, **files), ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    authority.configure_trust(trust)
    with client_for(link.url, verify=trust) as shop:
        url = shop.post("/api/links", json={"vehicle": "v"}).json()["url"]
    assert url.startswith("https://127.0.0.1:")

    authority.issue_cert("127.0.0.1").private_key_pem.write_to_path(tmp_path / "other.pem")
    for wrong, words in (
        ({"key": tmp_path / "other.pem"}, "not that of"),
        ({"key": None}, "a certificate and its key"),
        ({"key": tmp_path / "none.pem"}, "does not exist"),
        ({"public_url": "desk/path"}, "must be like"),
    ):
        with pytest.raises(InputError, match=words):
            Server(Listening(0, **files | wrong))
