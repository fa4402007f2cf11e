"""Makes the pictures in docs/images from the running program.

xvfb-run -s "-screen 0 2800x1600x24" .venv/bin/python -m tests.pictures [FOLDER]
"""
