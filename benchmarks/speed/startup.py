"""How long `optcheck --help` takes, and what it imports."""

import sys
from collections.abc import Iterator

from .commands import median, run
from .model import Comparison, Measured, Note, Row, Tally

ROUNDS = 11
HEAVY = {"cvxpy", "highspy", "hypothesis", "matplotlib", "numpy", "pydantic", "pytest", "scipy"}
HELP = ("-m", "optcheck", "--help")


def rows() -> Iterator[Row]:
    commands = HELP, ("-c", "import numpy"), ("-c", "pass")
    turns = [[run(sys.executable, *command) for command in commands] for _ in range(ROUNDS)]
    ours, numpy, bare = map(median, zip(*turns, strict=True))
    log = run(sys.executable, "-X", "importtime", *HELP).output
    imports = [line for line in log.splitlines() if line.startswith("import time:")][1:]
    heavy = HEAVY & {line.rpartition("|")[2].strip() for line in imports}
    slowest = sorted(imports, key=lambda line: -int(line.split("|")[1]))[:10]
    yield Comparison(
        "`optcheck --help`",
        '`python -c "import numpy"`',
        Measured(ours.wall, Tally.of([not heavy]), ours.memory),
        Measured(numpy.wall, None, numpy.memory),
        ROUNDS,
        1,
        "\n".join(slowest),
    )
    yield Note(
        "Help should come at once, which is taken to mean sooner than numpy's import. Python's own "
        f"start is {1000 * bare.wall:.0f} ms of both times. The check is that "
        f"none of {', '.join(sorted(HEAVY))} is imported."
    )
