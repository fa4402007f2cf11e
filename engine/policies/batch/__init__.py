"""Batch matching, after Reyes, Erera and Savelsbergh."""

from engine.policies.batch.policy import Batch

__all__ = ["Batch"]
