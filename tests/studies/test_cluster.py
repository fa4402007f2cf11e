"""A real Dask scheduler and two workers on the loopback, each with a cache of its own."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

from engine import cli
from engine.folders import cache_folder
from resources import DEMO
from tests.polling import wait_until

pytest.importorskip("distributed")

ROOT = Path(__file__).parents[2]
SETTINGS = """
[travel]
kind = "roads"
map = "town.osm.pbf"
[demand]
kind = "streets"
count = 25
minutes = 60
[fleet]
count = 3
"""


@pytest.fixture
def start(tmp_path):
    def started(name, *words):
        (home := tmp_path / name).mkdir()
        # Only to save compiling and preparing all over again.
        for part in ("kernels", "maps"):
            shutil.copytree(cache_folder() / part, home / part, ignore=_all_but_the_newest)
        variables = {**os.environ, "FLEETDESK_CACHE": str(home), "PYTHONPATH": str(ROOT)}
        log = stack.enter_context((home / "log").open("w"))
        command = [sys.executable, "-m", *map(str, words)]
        process = subprocess.Popen(command, cwd=home, env=variables, stdout=log, stderr=log)
        stack.enter_context(process)
        stack.callback(process.kill)
        return process

    with ExitStack() as stack:
        yield started


def _all_but_the_newest(folder, names):
    if Path(folder).name not in ("kernels", "maps"):
        return []
    return sorted(names, key=lambda name: Path(folder, name).stat().st_mtime)[:-8]


def test_a_cluster_that_loses_a_worker_gives_the_table_of_the_pool(tmp_path, start):
    (town := tmp_path / "town").mkdir()
    (town / "scenario.toml").write_text(SETTINGS)
    shutil.copyfile(DEMO / "helsinki.osm.pbf", town / "town.osm.pbf")
    study = ["study", "policy", str(town), "--policies=auto,append", "--days=3", "--fresh"]
    assert cli.run([*study, "--processes=2", f"--csv={tmp_path / 'pool.csv'}"], None) == 0

    local = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    card = tmp_path / "scheduler.json"
    start("s", "distributed.cli.dask_scheduler", *local, "--port=0", f"--scheduler-file={card}")
    wait_until(lambda: card.exists() and card.read_text().endswith("}"))
    address = json.loads(card.read_text())["address"]
    worker = ["distributed.cli.dask_worker", address, *local, "--nthreads=1", "--no-nanny"]
    workers = {name: start(name, *worker, "--local-directory=.") for name in "ab"}
    wait_until(
        lambda: all("Registered to" in (tmp_path / name / "log").read_text() for name in workers)
    )

    def with_the_map():
        return [name for name in workers if any((tmp_path / name).glob("received/*.pbf"))]

    asker = start("asker", "main", *study, f"--scheduler={address}", "--csv=cluster.csv")
    wait_until(lambda: with_the_map() or asker.poll() is not None)
    assert asker.poll() is None, (tmp_path / "asker" / "log").read_text()
    workers[with_the_map()[0]].kill()  # It has just begun a run.
    assert asker.wait(300) == 0
    assert with_the_map() == ["a", "b"]
    table = (tmp_path / "pool.csv").read_text()
    assert (tmp_path / "asker" / "cluster.csv").read_text() == table
    assert len(table.splitlines()) == 3 and "±" in table
