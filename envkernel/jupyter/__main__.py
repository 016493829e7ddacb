"""Starts the kernel."""

import os
import sys

# As the flag -P does, for a kernelspec that lacks it: a learner's random.py must not pass for Python's.
if not sys.flags.safe_path and sys.path[0] == os.getcwd():
    del sys.path[0]

from .app import main

main()
