"""What the desk shows, derived from a snapshot: plain values and words, with no Qt."""
