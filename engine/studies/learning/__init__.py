"""Learning a history from past and simulated shifts."""
