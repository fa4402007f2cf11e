"""Setting up: the guide, the editors, starting a day, and the diary."""
