"""The packaged app, tried in a clean Debian root as a new user would.

xvfb-run -s "-screen 0 1366x768x24 -noreset" .venv/bin/python -m tests.benchmarks.packaged ROOT

Run it as root, after `installer/build.sh`. It needs mmdebstrap, xdotool and ImageMagick. The root
is made in the folder ROOT unless it is there, and has neither Python nor an X server. Pictures of
the window are left in its `tmp`.
"""

import json
import os
import shutil
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import httpx

from installer.package.paths import DIST
from tests.shared_data import shared

USER = "dispatcher"
HOME = f"/home/{USER}"
PORTABLE = "/media/Clé USB à Zoë"
SHEET = "Order;From;To;Parcels\nA-1;Mannerheimintie 5;Unioninkatu 30;2\n"
TOKEN = "a-token-for-trying-the-package"


def host(*words):
    return subprocess.run(words, check=True, capture_output=True, text=True).stdout


class Root:
    def __init__(self, folder):
        self.folder = folder

    def __truediv__(self, path):
        return self.folder / path.lstrip("/")

    def make(self):
        if not self.folder.exists():
            host("mmdebstrap", "--variant=apt", "--include=passwd", "bookworm", self.folder)
            self.as_root("useradd", "--create-home", USER)
        self.as_root("apt-get", "update")

    def as_root(self, *words):
        return host("chroot", self.folder, "env", "DEBIAN_FRONTEND=noninteractive", *words)

    def command(self, words, folder=HOME):
        """With the mounts of a running system, which end with the command."""
        mounts = 'for m in dev proc tmp/.X11-unix; do mount --rbind /$m "$1/$m"; done'
        enter = f'set -e; {mounts}; exec chroot --userspec={USER}:{USER} "$@"'
        environment = [
            f"HOME={HOME}",
            "PATH=/usr/bin",
            "LANG=C.UTF-8",
            f"DISPLAY={os.environ['DISPLAY']}",
        ]
        environment += ["XAUTHORITY=/tmp/xauthority", f"FLEETDESK_TOKEN={TOKEN}"]
        inside = ["env", "-i", "-C", folder, *environment, *words]
        return ["unshare", "--mount", "sh", "-c", enter, "sh", self.folder, *inside]

    def run(self, *words, folder=HOME):
        done = subprocess.run(self.command(words, folder), capture_output=True, text=True)
        assert done.returncode == 0, f"{words}: {done.stderr}"
        return done.stdout

    @contextmanager
    def running(self, *words, folder=HOME):
        with subprocess.Popen(self.command(words, folder)) as process:
            try:
                yield process
            finally:
                process.terminate()
        assert process.returncode == 0, f"{words} ended with {process.returncode}"

    def new_user(self):
        shutil.rmtree(self / HOME)
        self.as_root("install", "-d", "-o", USER, HOME)
        (self / "tmp/.X11-unix").mkdir(exist_ok=True)
        shutil.copyfile(os.environ["XAUTHORITY"], self / "tmp/xauthority")

    def shifts(self):
        return set((self / HOME).glob(".local/share/Fleetdesk/shifts/*.shift"))

    def compiled(self):
        return {file.name for file in (self / HOME).glob(".cache/Fleetdesk/kernels/*/*.nbc")}


def seconds_until(condition, process, began):
    while not condition():
        assert process.poll() is None, "The app has ended"
        assert time.perf_counter() - began < 90, "The app takes too long"
        time.sleep(0.05)
    return time.perf_counter() - began


def has_window(title):
    search = ["xdotool", "search", "--onlyvisible", "--name", title]
    return subprocess.run(search, capture_output=True).returncode == 0


def has_request(log):
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"file:{log}?mode=ro", uri=True)) as db:
        return db.execute("select count(*) from requests").fetchone()[0] > 0
    return False


def picture(root, name):
    time.sleep(2)
    host("import", "-window", "root", root / f"tmp/{name}.png")


def start_demo(root, app, folder):
    """A request is quoted before the desk is shown with it in the inbox."""
    before, began = root.shifts(), time.perf_counter()
    with root.running(app, "--demo", folder=folder) as desk:
        window = seconds_until(lambda: has_window("Fleetdesk"), desk, began)
        seconds_until(lambda: has_window("Helsinki.* Fleetdesk"), desk, began)
        quote = seconds_until(lambda: any(map(has_request, root.shifts() - before)), desk, began)
        picture(root, "demo")
    return f"window {window:.1f} s, first quote {quote:.1f} s"


def serve(root, app, scenario):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    client = httpx.Client(
        base_url=f"http://127.0.0.1:{port}",
        headers={"Authorization": f"Bearer {TOKEN}"},
        trust_env=False,
    )

    def answers():
        with suppress(httpx.TransportError):
            return client.get("/api/vehicles").is_success
        return False

    words = ("serve", scenario, "--log", "served.shift", "--port", str(port))
    with client, root.running(app, *words) as server:
        seconds_until(answers, server, time.perf_counter())
        order = {"id": "web-1", "pickup_x": 0, "pickup_y": 0, "dropoff_x": 1, "dropoff_y": 1}
        client.post("/api/requests", json=order).raise_for_status()
        return client.get("/api/requests/web-1").json()["status"]


def steps(root, app):
    own = f"{Path(app).parent}/_internal/resources"
    yield "First start", start_demo(root, app, HOME)
    yield "Later start, from another folder", start_demo(root, app, "/")

    log = "/" + str(max(root.shifts()).relative_to(root.folder))
    with root.running(app, log) as desk:
        seconds_until(lambda: has_window("Helsinki.* Fleetdesk"), desk, time.perf_counter())
        picture(root, "replay")
    yield "Replay and export", root.run(app, "export", log, "--out", "exported")

    (root / f"{HOME}/Aufträge.csv").write_text(SHEET, "cp1252")
    yield "A sheet", root.run(app, "read", "Aufträge.csv").splitlines()[1]
    for name in ("aachen.osm.pbf", "aachen_osrm_routes.csv"):
        shutil.copyfile(shared(f"osm/{name}"), root / f"{HOME}/{name}")
    routes = root.run(app, "route", "aachen.osm.pbf", "--pairs", "aachen_osrm_routes.csv")
    yield "A map", f"{len(routes.splitlines()) - 1} routes in Aachen"

    shutil.copytree(shared("../scenarios/tiny"), root / f"{HOME}/tiny")
    yield "Solve", root.run(app, "solve", "tiny", "--out", "plan").splitlines()[0]
    sites = json.loads(root.run(app, "hubs", f"{own}/scenarios/helsinki", "--count", "2", "--json"))
    yield "Hubs", f"{len(sites['sites'])} sites"
    study = ("truckloads", "--policy", "append", "--runs", "2", "--requests", "30")
    yield "A study in workers", root.run(app, "study", *study, "--processes", "2").splitlines()[-1]
    yield "The link", serve(root, app, "tiny")

    stock = {file.name for file in (root / f"{own}/compiled").glob("*/*.nbc")}
    yield "Kernels compiled on this machine", sorted(root.compiled() - stock) or "none"
    errors = (root / f"{HOME}/.local/state/Fleetdesk/log/errors.log").read_text()
    assert not errors, errors


def report(title, root, app):
    print(f"\n{title}")
    root.new_user()
    for step, outcome in steps(root, app):
        print(f"  {step}: {str(outcome).strip()}", flush=True)


def main():
    root = Root(Path(sys.argv[1]))
    root.make()
    package, archive = next(DIST.glob("*.deb")), next(DIST.glob("*.tar.xz"))
    shutil.copyfile(package, root / "tmp/fleetdesk.deb")
    root.as_root("apt-get", "install", "--yes", "--no-install-recommends", "/tmp/fleetdesk.deb")
    assert not list((root / "usr/bin").glob("python*"))
    assert "x-fleetdesk-shift:*.shift" in (root / "usr/share/mime/globs2").read_text()
    report(
        f"{package.name}, {package.stat().st_size / 1e6:.0f} MB", root, "/opt/fleetdesk/fleetdesk"
    )
    print("  On the path:", root.run("fleetdesk", "--version").strip())

    shifts = root.shifts()
    root.as_root("apt-get", "purge", "--yes", "fleetdesk")
    assert shifts == root.shifts() and not (root / "opt/fleetdesk").exists()
    print(f"  Uninstalled, and {len(shifts)} shifts are kept")

    shutil.rmtree(root / PORTABLE, ignore_errors=True)
    (root / PORTABLE).mkdir(parents=True)
    host("tar", "-xf", archive, "-C", root / PORTABLE)
    host("chmod", "-R", "a-w", root / PORTABLE)
    title = f"{archive.name}, {archive.stat().st_size / 1e6:.0f} MB, read-only in {PORTABLE}"
    report(title, root, f"{PORTABLE}/fleetdesk/fleetdesk")


if __name__ == "__main__":
    main()
