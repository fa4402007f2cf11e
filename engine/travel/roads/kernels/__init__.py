"""A contraction hierarchy (Geisberger and others, 2008): building it and searching it."""
