"""Commands, events, the state they fold into, and the engine thread."""
