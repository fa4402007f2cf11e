"""Public benchmark data, which is not part of the project."""

import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("FLEETDESK_DATA", Path(__file__).parents[2] / "shared" / "data"))


def shared(relative):
    """A path in the data folder or, with `..`, beside it. Skips the test if it is absent."""
    path = (DATA / relative).resolve()
    if not path.exists():
        pytest.skip(f"{path} is absent; set FLEETDESK_DATA to the benchmark data folder")
    return path
