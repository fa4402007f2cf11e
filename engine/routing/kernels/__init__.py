"""The compiled code. Any edit in this folder compiles all of it again."""
