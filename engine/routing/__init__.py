"""Schedules, insertion, search and exact models."""
