"""`python -m optcheck`."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # Python puts the current folder first on the path, and a student's has its own oracles.py.
    if Path(sys.path[0]) == Path.cwd() != Path(__file__).parents[1]:
        del sys.path[0]

    from optcheck.cli import main

    main()
