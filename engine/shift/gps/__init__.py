"""Positions from phones: which to believe, and what they say of a vehicle's way."""

from engine.shift.state import ShiftState


def is_tracked(state: ShiftState) -> bool:
    """Whether positions mean anything: the drivers are real, and the places are on the earth."""
    return not state.practice and state.scenario.travel.kind in ("straight", "roads")
