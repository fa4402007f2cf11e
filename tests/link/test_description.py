"""Schemathesis holds the link to its OpenAPI description."""

import subprocess
import sys

from tests.link.served import TOKEN
from tests.shift.bench import line, trip, van

#: Whether a time or a place is valid depends on the shift, which no schema can say. A cancelled
#: request can still be looked up.
_NOT_CHECKED = "positive_data_acceptance,use_after_free"
#: A stream that follows the shift never ends.
_SETTINGS = """
[[operations]]
include-path = "/api/events"
parameters = { follow = false }
"""


def test_every_answer_is_as_described(serve, tmp_path):
    link = serve(line([van("v", 0)], [trip("a", 1, 2)]))
    (tmp_path / "schemathesis.toml").write_text(_SETTINGS)
    command = [sys.executable, "-c", "from schemathesis.cli import schemathesis as s; s()", "run"]
    command += [f"{link.url}/openapi.json", "-H", f"Authorization: Bearer {TOKEN}"]
    command += ["--phases", "examples,fuzzing", "--max-examples", "8", "--seed", "1"]
    command += ["--exclude-checks", _NOT_CHECKED, "--generation-database", "none", "--no-shrink"]
    command += ["--suppress-health-check", "all", "--request-timeout", "60"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stdout + run.stderr
    assert list(link.state.requests) != ["a"], "The description's example was not taken"
    assert not link.snapshot.failure and not link.snapshot.log_trouble
