"""The errors that a user is meant to read."""


class FleetdeskError(Exception):
    """Its message is one plain sentence, fit for the window and the command line."""


class InputError(FleetdeskError):
    """A file, setting or command is missing, malformed or contradictory."""


class RoutingError(FleetdeskError):
    """A place cannot be reached, or a plan cannot be driven."""


class StorageError(FleetdeskError):
    """A shift log cannot be read or written."""
