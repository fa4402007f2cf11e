"""Keeping the window quick while it shares the interpreter with the engine."""

import gc
import sys

#: The window lets go of the interpreter at every call into Qt or NumPy that may be slow, and
#: then waits this long for a busy thread to hand it back. Python's own choice is 5 ms.
_TURN_SECONDS = 0.0005


def prepare_for_shift() -> None:
    """Call it once the engine's libraries are loaded, and before the desk is built."""
    sys.setswitchinterval(_TURN_SECONDS)
    # A full collection stops every thread, and most of its time goes on the libraries' objects.
    gc.unfreeze()
    gc.collect()
    gc.freeze()
