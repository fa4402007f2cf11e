"""What every command is."""

from msgspec import Struct


class Command(Struct, frozen=True):
    pass
