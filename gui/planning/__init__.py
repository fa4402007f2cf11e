"""The Planning window: a question's form on the left, and its answer on the right."""
