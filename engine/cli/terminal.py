"""What commands say on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from tqdm import tqdm

from engine.travel import Progress


def warn(message: str) -> None:
    tqdm.write(f"warning: {message}", file=sys.stderr)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Shown only on a terminal, and only for work that takes a while."""
    layout = "{desc} {percentage:3.0f}% |{bar}| {elapsed}"
    with tqdm(
        total=1.0, disable=None, leave=False, delay=0.5, miniters=0, bar_format=layout
    ) as bar:

        def show(task: str, share: float) -> None:
            if not bar.disable:
                bar.set_description_str(task, refresh=False)
                bar.update(min(max(share, 0.0), 1.0) - bar.n)

        yield show
