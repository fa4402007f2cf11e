"""Weighing the fleet against carriers. Importing this package does not import OR-Tools."""
