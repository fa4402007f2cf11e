"""Overruling the engine, and telling it what has gone wrong."""
