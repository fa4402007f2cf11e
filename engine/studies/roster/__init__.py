"""When drivers should work."""
