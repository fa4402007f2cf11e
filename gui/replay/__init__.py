"""Past shifts: replaying, resuming, rescuing and asking what if."""
