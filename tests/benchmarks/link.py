"""The link on loopback: 500 vehicles reporting every 5 s and 50 orders a second.

xvfb-run -s "-screen 0 1400x800x24" .venv/bin/python -m tests.benchmarks.link [--part PART]
"""

import argparse
import asyncio
import multiprocessing
import os
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tests.benchmarks import link_load
from tests.benchmarks.link_load import TOKEN, Line
from tests.link.command import serving


def report(what, target, measured):
    print(f"| {what} | {target} | {measured} |", flush=True)


def report_calls(where, calls):
    for kind in ("order", "fix"):
        times = sorted(1000 * call.seconds for call in calls if call.kind == kind)
        spread = ", ".join(
            f"{times[int(share * (len(times) - 1))]:.0f}" for share in (0.5, 0.99, 1)
        )
        report(f"{where}: {len(times):,} × {kind}; median, 99%, worst", "", f"{spread} ms")
    quick = sum(call.seconds <= 0.1 and call.status // 100 == 2 for call in calls)
    report(f"{where}: answered within 100 ms", "99%", f"{quick / len(calls):.2%}")
    failed = Counter(call.status for call in calls if call.status // 100 != 2)
    report(f"{where}: refused or unanswered", "0", dict(failed) or 0)


def confirmed(calls):
    return [call.subject for call in calls if call.kind == "order" and call.status // 100 == 2]


async def killed_under_load(process, port, tokens, first_order):
    asyncio.get_running_loop().call_later(2, process.kill)
    return await link_load.run(port, tokens, 3, first_order)


async def look_up(port, keys):
    line, statuses = Line(port), Counter()
    for key in keys:
        while (status := (await line.call("GET", f"/api/requests/{key}"))[0]) == 429:
            await asyncio.sleep(0.2)
        statuses[status] += 1
    line.close()
    return statuses


def without_a_window(folder, seconds):
    scenario, log = link_load.write_scenario(folder / "served"), folder / "served.shift"
    with serving(scenario, log, TOKEN) as (process, url):
        port = int(url.rpartition(":")[2])
        tokens = asyncio.run(link_load.drivers_tokens(port))
        calls = asyncio.run(link_load.run(port, tokens, seconds))
        report_calls("serve", calls)
        calls += asyncio.run(killed_under_load(process, port, tokens, len(calls)))
    began = time.monotonic()
    with serving(scenario, log, TOKEN) as (_, url):
        report("serve: answering again after kill -9", "", f"{time.monotonic() - began:.1f} s")
        keys = confirmed(calls)
        found = asyncio.run(look_up(int(url.rpartition(":")[2]), keys))[200]
        report(f"serve: lost of {len(keys):,} confirmed orders", "0", len(keys) - found)


def with_the_window(folder, seconds):
    from PySide6.QtWidgets import QApplication

    from engine.formats.scenario import read_scenario
    from engine.link.listening import Listening
    from engine.shift import starts
    from engine.shift.events import Mode
    from gui.main_window import MainWindow
    from gui.opening import started
    from tests.benchmarks.desk import Watch, pan_and_zoom
    from tests.gui.waiting import wait, wait_until

    scenario = read_scenario(link_load.write_scenario(folder / "desk"))
    QApplication([])
    window = MainWindow()
    window.resize(1366, 768)
    window.show()
    try:
        window.launch(scenario.name, lambda told: started(starts.live(scenario, Mode.AUTO), told))
        wait_until(lambda: window.desk)
        link, model = window.desk.link, window.desk.model
        link.configure(Listening(0))
        link.tokens.admit(TOKEN)
        link.turn_on()
        wait_until(lambda: link.server)
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            load = pool.submit(link_load.load, link.server.port, seconds)
            wait_until(lambda: model.state.requests)
            stalls, panned, began = [], None, time.monotonic()
            while not load.done():
                watch = Watch(window.desk.map.canvas.viewport())
                wait(1)
                watch.stop()
                stalls.append(1000 * watch.stall)
                if panned is None and time.monotonic() - began > seconds / 2:
                    panned = pan_and_zoom(window.desk)
        calls = load.result()
        frames = f"{panned.paints / panned.seconds:.0f}, {1000 * panned.stall:.0f} ms"
        report("window: panning half way; frames a second, longest stall", "30, 100 ms", frames)
        stalls.sort()
        spread = f"{stalls[len(stalls) // 2]:.0f}, {stalls[-1]:.0f} ms"
        report("window: a second's longest stall; median, worst", "100 ms", spread)
        report_calls("window", calls)
        model.poll()
        lost = [key for key in confirmed(calls) if key not in model.state.requests]
        report("window: confirmed orders lost", "0", len(lost))
    finally:
        window.close()


def main():
    parts = {"serve": without_a_window, "window": with_the_window}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", choices=parts)
    parser.add_argument("--seconds", type=float, default=300, help="of load, in each part")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as home:
        os.environ["FLEETDESK_HOME"] = home
        print("| The link | Target | Measured |\n|---|---|---|")
        for part in [parts[arguments.part]] if arguments.part else parts.values():
            part(Path(home), arguments.seconds)


if __name__ == "__main__":
    main()
