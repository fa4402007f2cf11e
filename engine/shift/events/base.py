"""What all events have in common."""

from enum import StrEnum

from msgspec import Struct


class Mode(StrEnum):
    MANUAL = "manual"
    ASSISTED = "assisted"
    AUTO = "auto"


class Decider(StrEnum):
    DISPATCHER = "dispatcher"
    POLICY = "policy"
    #: The time to respond ran out in Manual.
    CLOCK = "clock"
    #: A report from the road, real or simulated.
    DRIVER = "driver"
    #: A position has shown an arrival.
    GPS = "gps"
    #: Through the link.
    CUSTOMER = "customer"


class Event(Struct, frozen=True, tag=True, omit_defaults=True, gc=False):
    at: float
