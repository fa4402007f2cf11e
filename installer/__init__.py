"""Setting up a checkout, and packaging it."""
