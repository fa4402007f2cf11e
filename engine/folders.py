"""The user's folders, where each platform expects them.

`FLEETDESK_HOME` puts settings, data and the error log in one folder; `FLEETDESK_CACHE` moves the
cache.
"""

import os
from pathlib import Path

import platformdirs

_USUAL = platformdirs.PlatformDirs("Fleetdesk", appauthor=False)


def _chosen(variable: str, usual: Path) -> Path:
    return Path(os.environ.get(variable) or usual)


def settings_folder() -> Path:
    return _chosen("FLEETDESK_HOME", _USUAL.user_config_path)


def data_folder() -> Path:
    """Shifts, scenarios and all else that is the user's own work."""
    return _chosen("FLEETDESK_HOME", _USUAL.user_data_path)


def error_log() -> Path:
    return _chosen("FLEETDESK_HOME", _USUAL.user_log_path) / "errors.log"


def cache_folder() -> Path:
    """Compiled kernels, prepared maps and whatever else can be made again."""
    return _chosen("FLEETDESK_CACHE", _USUAL.user_cache_path)
