"""The routes under /api, for order systems."""
