"""Shifts played without a window."""
