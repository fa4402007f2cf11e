"""Keeping the window quick while it shares the interpreter with the engine."""

import gc
import sys
import time

#: The window lets go of the interpreter at every call into Qt or NumPy that may be slow, and
#: then waits this long for a busy thread to hand it back. Python's own choice is 5 ms.
_TURN_SECONDS = 0.0005
#: New objects between collections. With Python's 700, a frame's passing objects count as old ones.
_YOUNG_OBJECTS = 10_000
#: The share of the time that following a live shift may take, and the longest that it may lag.
_LIVE_SHARE, _LONGEST_LAG_SECONDS = 0.12, 0.5


def prepare_for_shift() -> None:
    """Call it once the engine's libraries are loaded, and before the desk is built."""
    sys.setswitchinterval(_TURN_SECONDS)
    gc.set_threshold(_YOUNG_OBJECTS)
    # A full collection stops every thread, and most of its time goes on the libraries' objects.
    gc.unfreeze()
    gc.collect()
    gc.freeze()


class LivePace:
    """A live shift moves slowly, so a desk that is costly to draw follows it less often.

    That leaves the interpreter to the engine and the link. What the user does shows at once.
    """

    def __init__(self) -> None:
        self._last = time.monotonic(), time.thread_time()

    def is_due(self) -> bool:
        now = time.monotonic(), time.thread_time()
        passed, worked = now[0] - self._last[0], now[1] - self._last[1]
        if passed < min(worked / _LIVE_SHARE, _LONGEST_LAG_SECONDS):
            return False
        self._last = now
        return True
