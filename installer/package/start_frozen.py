"""Runs in the app before `main.py`."""

import os
import sys

# The kernels that come with the app were compiled so, and Numba loads only what matches.
os.environ.setdefault("NUMBA_CPU_NAME", "generic")

# A windowed program on Windows has no streams, and libraries write to them all the same.
for name in ("stdout", "stderr"):
    if getattr(sys, name) is None:
        setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
