"""Everything but the window. Private, except for the names that the docs list."""
