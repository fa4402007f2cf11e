"""What the engine thread does for a window, beyond dispatching."""
