"""`fleetdesk serve`, and the examples of its manual."""

import os
import re
import shutil
import socket
import subprocess

import pytest

from engine import cli
from engine.storage.summary import Condition, summarise
from tests.link.command import ROOT, serving
from tests.link.served import TOKEN, client_for

pytestmark = pytest.mark.skipif(os.name == "nt", reason="It needs signals and a POSIX shell")


@pytest.fixture
def town(tmp_path):
    (tmp_path / "scenario.toml").write_text('name = "Town"\n[travel]\nkind = "straight"\n')
    (tmp_path / "vehicles.csv").write_text("id,start_lat,start_lon\nVan 1,60.17,24.94\n")
    return tmp_path


def test_what_was_confirmed_outlives_a_kill_and_the_manuals_examples_work(town):
    log, order = town / "day.shift", {"id": "first", "pickup_lat": 60.2, "pickup_lon": 24.9}
    with serving(town, log, TOKEN) as (process, url), client_for(url) as shop:
        assert shop.post("/api/requests", json=order).status_code == 201
        process.kill()

    with serving(town, log, TOKEN) as (process, url), client_for(url) as shop:
        assert shop.get("/api/requests/first").json()["status"] == "accepted"
        assert shop.post("/api/requests", json=order).status_code == 200
        if shutil.which("curl"):
            run_examples(url)
            assert shop.get("/api/requests/A-1001").json()["status"] == "cancelled"
        with shop.stream("GET", "/api/events"):
            process.terminate()
            assert process.wait(60) == 0
    assert summarise(log).condition is Condition.UNFINISHED


def run_examples(url):
    manual = (ROOT / "docs" / "link.md").read_text("utf-8")
    examples = re.findall(r"^curl (?:.*\\\n)*.*", manual, re.MULTILINE)
    assert len(examples) >= 8
    environment = os.environ | {"LINK": url, "FLEETDESK_TOKEN": TOKEN, "no_proxy": "*"}
    setting = re.search(r"^AUTH=.*", manual, re.MULTILINE)[0]
    for example in examples:
        script = f"{setting}\n{example} --fail --silent --show-error"
        subprocess.run(["sh", "-c", script], env=environment, check=True, capture_output=True)


def test_what_stops_it_from_starting_is_said_plainly(town, monkeypatch, capsys):
    def complaint(port, log="day.shift"):
        assert (
            cli.run(["serve", str(town), "--log", str(town / log), "--port", str(port)], None) == 2
        )
        return capsys.readouterr().err

    monkeypatch.delenv("FLEETDESK_TOKEN", raising=False)
    assert "Set FLEETDESK_TOKEN" in complaint(0)
    monkeypatch.setenv("FLEETDESK_TOKEN", TOKEN)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "is in use" in complaint(taken.getsockname()[1])
    assert not (town / "day.shift").exists()
    assert "not a shift log" in complaint(0, "vehicles.csv")
