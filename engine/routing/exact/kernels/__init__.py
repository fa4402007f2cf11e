"""The compiled part of the exact models."""
