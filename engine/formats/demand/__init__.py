"""Requests and vehicles made from the `[demand]` and `[fleet]` tables of a scenario."""
