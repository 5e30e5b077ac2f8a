"""`python -m backjump` is the `backjump` program."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
