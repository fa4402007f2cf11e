"""Positions from phones: which to believe, and what they say of a vehicle's way."""
