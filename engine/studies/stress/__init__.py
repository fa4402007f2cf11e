"""How fragile a plan is: it is driven through many sampled days of traffic."""
