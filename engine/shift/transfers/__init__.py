"""Loads that change vehicle at a hub."""
