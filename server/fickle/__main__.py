"""Runs the command for `python -m fickle`."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
