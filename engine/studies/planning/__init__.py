"""Questions about next month, answered by playing shifts. Each question is one module."""
