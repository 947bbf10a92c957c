"""`python -m unglare` is the `unglare` command."""

import sys

from unglare.cli import main

if __name__ == "__main__":
    sys.exit(main())
