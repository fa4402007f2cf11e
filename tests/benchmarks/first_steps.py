"""What a newcomer waits for: the window, and a real day simulated with its log.

xvfb-run .venv/bin/python -m tests.benchmarks.first_steps

It needs Linux and xdotool.
"""

import filecmp
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from engine.routing.warm_up import warm_up
from tests.shared_data import shared

FLEETDESK = Path(sys.executable).with_name("fleetdesk")
RESULTS = ["stops.csv", "requests.csv", "summary.json"]
STARTS = 3


def real_day(folder):
    simulated, exported, log = folder / "simulated", folder / "exported", folder / "day.shift"
    day = shared("../scenarios/manhattan-day")
    began = time.perf_counter()
    command = [FLEETDESK, "simulate", day, "--out", simulated, "--log", log]
    subprocess.run(command, check=True, capture_output=True)
    seconds = time.perf_counter() - began
    gigabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6
    subprocess.run([FLEETDESK, "export", log, "--out", exported], check=True, capture_output=True)
    is_same = filecmp.cmpfiles(simulated, exported, RESULTS, shallow=False)[0] == RESULTS
    served = json.loads((simulated / "summary.json").read_text())["served"]
    export = "the same" if is_same else "DIFFERS"
    return f"{seconds:.0f} s, {gigabytes:.2f} GB, {served:,} served; its export is {export}"


def seconds_to_window(folder):
    environment = os.environ | {"FLEETDESK_HOME": str(folder / "home")}
    search = ["xdotool", "search", "--onlyvisible", "--name", "Fleetdesk"]
    began = time.perf_counter()
    with subprocess.Popen([FLEETDESK, "--demo"], env=environment) as desk:
        while subprocess.run(search, capture_output=True).returncode:
            if desk.poll() is not None:
                sys.exit("The desk did not start")
            time.sleep(0.02)
        seconds = time.perf_counter() - began
        desk.kill()
    return seconds


def main():
    warm_up(lambda doing, share: None)
    print("| Work | Target | Measured |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        print(f"| The Manhattan day with its log | 60 s, 1 GB | {real_day(Path(name))} |")
        slowest = max(seconds_to_window(Path(name)) for _ in range(STARTS))
        print(f"| Until the window shows, slowest of {STARTS} | 3 s | {slowest:.1f} s |")


if __name__ == "__main__":
    main()
