"""Where hubs, depots and standby posts should be."""
