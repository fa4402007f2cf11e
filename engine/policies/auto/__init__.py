"""The default policy."""

from engine.policies.auto.policy import Auto

__all__ = ["Auto"]
