from tests.link.test_orders import morning, order
from tests.polling import wait_until
from tests.shift.histories import rich_history, steady_history, with_history


def test_the_window_of_a_quote_is_that_of_the_order_and_survives_a_restart(serve):
    link = serve(with_history(morning(), steady_history(), promises=True))
    quoted = link.api.post("/api/quotes", json=order()).json()["offers"][0]["promise"]
    times = {"start": "08:25", "expected": "08:27", "end": "08:30"}
    assert quoted["dropoff"] == {name: f"2026-03-02T{at}:00+02:00" for name, at in times.items()}
    assert link.api.post("/api/requests", json=order()).json()["promise"] == quoted
    link.restart()
    assert link.api.get("/api/requests/a").json()["promise"] == quoted


def test_an_order_is_pending_until_auto_has_looked_ahead(serve):
    link = serve(with_history(morning(), rich_history(), look_ahead="act"))
    long_haul = order(pickup_x=0, dropoff_x=30, revenue=40)
    assert link.api.post("/api/requests", json=long_haul).json()["status"] == "pending"
    wait_until(lambda: not link.state.pending)
    assert link.api.get("/api/requests/a").json()["reason"].startswith("Better work")
