"""A disk with only so much room."""

from contextlib import contextmanager


@contextmanager
def room_for(size):
    """The system refuses to grow any file beyond `size`, as a full disk does."""
    import resource

    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
