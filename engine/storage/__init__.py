"""The .shift log."""
