"""Lets a frame go ahead of the tiles being painted in the background.

The two share the interpreter. A frame lets go of it at many NumPy calls, and would wait some
milliseconds each time to get it back from a busy thread.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_WAIT = 0.1
_between_frames = threading.Event()
_between_frames.set()


@contextmanager
def drawing_a_frame() -> Iterator[None]:
    _between_frames.clear()
    try:
        yield
    finally:
        _between_frames.set()


def give_way() -> None:
    """For background work to call between its steps."""
    if not _between_frames.is_set():
        _between_frames.wait(_LONGEST_WAIT)
