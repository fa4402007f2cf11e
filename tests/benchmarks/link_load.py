"""A fleet's phones and an order system, calling the link at fixed rates whatever it answers."""

import asyncio
import json
import math
import random
import time
from typing import NamedTuple

TOKEN = "token-of-the-benchmark"
VEHICLES, FIX_SECONDS, ORDERS_A_SECOND = 500, 5, 50
#: A town of about 15 by 15 km.
_LAT, _LON, _HALF = 60.2, 24.9, 0.07


class Call(NamedTuple):
    kind: str
    subject: str
    #: 0 if no answer came.
    status: int
    #: From when it was due, so that a slow answer cannot hide by holding up the next call.
    seconds: float


def _place(chance):
    lat, lon = _LAT + chance.uniform(-_HALF, _HALF), _LON + 2 * chance.uniform(-_HALF, _HALF)
    return round(lat, 6), round(lon, 6)


STARTS = {f"Van {n}": _place(random.Random(n)) for n in range(VEHICLES)}


def write_scenario(folder):
    folder.mkdir()
    settings = 'name = "Benchmark"\n[travel]\nkind = "straight"\nspeed_kmh = 30\n'
    (folder / "scenario.toml").write_text(settings)
    rows = (f"{key},{lat},{lon},4\n" for key, (lat, lon) in STARTS.items())
    (folder / "vehicles.csv").write_text("id,start_lat,start_lon,capacity\n" + "".join(rows))
    return folder


def _order(number):
    """For some hour of the next eight, so that the fleet is full only towards the end."""
    chance = random.Random(f"order {number}")
    ready = round(chance.uniform(5, 480), 1)
    fields = {"id": f"R-{number}", "name": "Customer", "phone": "+358 40 0000000"}
    for end in ("pickup", "dropoff"):
        fields[f"{end}_lat"], fields[f"{end}_lon"] = _place(chance)
        fields[f"{end}_service"] = 2
    return fields | {
        "pickup_earliest": ready,
        "pickup_latest": ready + 60,
        "dropoff_latest": ready + 150,
    }


class Line:
    """A connection that is kept alive. A library's client would cost more than the server does."""

    def __init__(self, port):
        self._port, self._streams = port, None

    async def call(self, method, target, content=None):
        body = b"" if content is None else json.dumps(content).encode()
        head = (
            f"{method} {target} HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {TOKEN}\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
        )
        if self._streams and self._streams[0].at_eof():
            self.close()  # The server has closed it for being idle, which any client would notice.
        try:
            self._streams = self._streams or await asyncio.open_connection("127.0.0.1", self._port)
            reader, writer = self._streams
            writer.write(head.encode() + body)
            answer = (await reader.readuntil(b"\r\n\r\n")).lower()
            length = int(answer.partition(b"content-length:")[2].partition(b"\r")[0] or 0)
            return int(answer[9:12]), await reader.readexactly(length)
        except (OSError, asyncio.IncompleteReadError):
            self.close()
            return 0, b""

    def close(self):
        if self._streams:
            self._streams[1].close()
        self._streams = None


async def drivers_tokens(port):
    line, tokens = Line(port), {}
    for vehicle in STARTS:
        _, body = await line.call("POST", "/api/links", {"vehicle": vehicle})
        tokens[vehicle] = json.loads(body)["token"]
    line.close()
    return tokens


async def _phone(port, vehicle, token, first, count, calls):
    """It drives in a circle of 500 m at 30 km/h, and so never just as it was planned to."""
    line, (lat, lon) = Line(port), STARTS[vehicle]
    for number in range(count):
        due = first + number * FIX_SECONDS
        await asyncio.sleep(due - time.monotonic())
        angle = number * FIX_SECONDS / 60
        north, east = 0.0045 * math.sin(angle), 0.009 * (1 - math.cos(angle))
        where = f"lat={lat + north:.6f}&lon={lon + east:.6f}"
        status, _ = await line.call("POST", f"/gps?id={token}&{where}&timestamp={int(time.time())}")
        calls.append(Call("fix", vehicle, status, time.monotonic() - due))
    line.close()


async def _send_order(port, number, due, idle, calls):
    line, order = idle.pop() if idle else Line(port), _order(number)
    status, _ = await line.call("POST", "/api/requests", order)
    calls.append(Call("order", order["id"], status, time.monotonic() - due))
    idle.append(line)


async def run(port, tokens, seconds, first_order=0):
    calls, idle, began = [], [], time.monotonic() + 0.2
    async with asyncio.TaskGroup() as tasks:
        for at, (vehicle, token) in enumerate(tokens.items()):
            offset = at * FIX_SECONDS / len(tokens)
            count = math.ceil((seconds - offset) / FIX_SECONDS)
            tasks.create_task(_phone(port, vehicle, token, began + offset, count, calls))
        for number in range(round(seconds * ORDERS_A_SECOND)):
            due = began + number / ORDERS_A_SECOND
            await asyncio.sleep(due - time.monotonic())
            tasks.create_task(_send_order(port, first_order + number, due, idle, calls))
    for line in idle:
        line.close()
    return calls


def load(port, seconds):
    return asyncio.run(run(port, asyncio.run(drivers_tokens(port)), seconds))
