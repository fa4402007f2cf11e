"""The window's side of the link: its switch, its settings, and the links that it hands out."""
