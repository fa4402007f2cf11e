"""`fleetdesk serve` as a process of its own."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]


@contextmanager
def serving(scenario, log, token):
    """Gives the process and its address, once it answers."""
    words = [sys.executable, ROOT / "main.py", "serve", scenario, "--log", log, "--port", "0"]
    environment = os.environ | {"FLEETDESK_TOKEN": token}
    with subprocess.Popen(words, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            greeting = process.stdout.readline()
            assert greeting.startswith("Serving"), "It did not start"
            yield process, greeting.split()[-1]
        finally:
            process.kill()
