"""The rules that a route can break."""

from enum import IntEnum


class Rule(IntEnum):
    """Where every way to serve a request breaks a rule, the highest one is reported.

    So the order runs from what is noticed first to what stops a nearly workable route.
    """

    NONE = 0
    PINNED = 1
    SKILL = 2
    ZONE = 3
    TOO_BIG = 4
    UNREACHABLE = 5
    PICKUP_WINDOW = 6
    CAPACITY = 7
    EXCLUSIVE = 8
    DROPOFF_WINDOW = 9
    OTHERS_LATE = 10
    SHIFT_END = 11
    ORDER = 12
    RIDE_TIME = 13
    DUTY = 14
    BREAK = 15
    BUNDLE = 16


#: Minutes by which a limit may be passed, to allow for rounding.
TOLERANCE = 1e-6
#: Stands for "no limit". It is finite, so that an unreachable stop is still too late.
FOREVER = 1e12
#: Passes that a schedule may take to settle, beyond one for each ride or duty limit. Only rush
#: hours need them, as each postponement there changes the driving times a little.
SPARE_PASSES = 30
