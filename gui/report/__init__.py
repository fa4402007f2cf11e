"""The report of a shift, comparisons of several, and statements of accounts."""
