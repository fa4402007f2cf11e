"""Marks that would hide each other."""

from collections.abc import Sequence


def piles(pixels: Sequence[Sequence[float]], apart: float) -> list[list[int]]:
    """Indices, grouped with the first that is less than `apart` away both across and down."""
    found: dict[tuple[float, float], list[int]] = {}
    for index, (x, y) in enumerate(pixels):
        near = (at for at in found if max(abs(at[0] - x), abs(at[1] - y)) < apart)
        found.setdefault(next(near, (x, y)), []).append(index)
    return list(found.values())
