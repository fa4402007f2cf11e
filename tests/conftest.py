"""Every test runs without a screen, keeps out of the user's folders and leaves no thread behind.

The cache of compiled kernels and prepared maps is shared on purpose: filling it takes a minute.
"""

import os
import threading

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")


@pytest.fixture(autouse=True, scope="session")
def _home_for_wider_fixtures(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FLEETDESK_HOME", str(tmp_path_factory.mktemp("home")))
        yield


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Stands in for the folders of settings, shifts and error logs."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("FLEETDESK_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def _no_leaked_thread():
    before = set(threading.enumerate())
    yield
    started = [thread for thread in set(threading.enumerate()) - before if _is_ours(thread)]
    for thread in started:
        thread.join(timeout=5)
    leaked = [thread.name for thread in started if thread.is_alive()]
    assert not leaked, f"Threads still running after the test: {leaked}"


def _is_ours(thread):
    """Qt's pool and tqdm's monitor live as long as the process."""
    return type(thread).__name__ not in ("_DummyThread", "TMonitor")
