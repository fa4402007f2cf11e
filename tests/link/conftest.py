import pytest

from tests.link.served import Served


@pytest.fixture
def serve(tmp_path):
    """`serve(scenario, mode)` gives a `Served`, which is closed after the test."""
    running = []

    def start(scenario, *mode, **options):
        running.append(Served(scenario, tmp_path / f"{len(running)}.shift", *mode, **options))
        return running[-1]

    yield start
    for served in running:
        served.close()
