"""The stream of events."""

import json

from engine.link.tokens import Kind
from engine.storage.log import read_events
from tests.link.served import client_for
from tests.shift.bench import line, trip, van

FLEET = line([van("v", 0)], [trip("a", 1, 2)])


def events_in(lines):
    for text in lines:
        if text.startswith("id: "):
            yield text[4:], json.loads(next(lines).removeprefix("data: "))


def so_far(link, headers=None, **params):
    answer = link.api.get("/api/events", params={"follow": False, **params}, headers=headers)
    return list(events_in(answer.raise_for_status().iter_lines()))


def test_it_resumes_across_a_restart_with_nothing_missed_or_repeated(serve):
    link = serve(FLEET)
    before = so_far(link)
    link.api.delete("/api/requests/a")
    link.restart()
    told = before + so_far(link, {"Last-Event-ID": before[-1][0]})
    logged = read_events(link.path)
    assert [event["type"] for _, event in told] == [type(event).__name__ for event in logged]
    assert so_far(link, after="0000abcd-3") == told
    assert [event["by"] for _, event in so_far(link, type="RequestCancelled")] == ["customer"]
    assert link.api.get("/api/events", params={"after": 999}).status_code == 409


def test_it_tells_of_what_happens_until_its_token_is_revoked(serve):
    link = serve(FLEET)
    wanted = {"after": link.api.get("/api/shift").json()["event"], "type": "RequestCancelled"}
    with (
        client_for(link.url, link.tokens.issue(Kind.ORDERS, "Shop")) as shop,
        shop.stream("GET", "/api/events", params=wanted) as stream,
    ):
        events = events_in(stream.iter_lines())
        link.api.delete("/api/requests/a")
        assert next(events)[1]["request"] == "a"
        link.tokens.revoke(Kind.ORDERS, "Shop")
        assert list(events) == []
