"""Look-ahead: what an offer is likely to cost in later work."""
