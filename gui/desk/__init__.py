"""The page on which a shift is worked or replayed."""
