"""Runs the manual's blocks that install something, word for word, in a fresh copy of the project.

The README's come first. Its `make test` is left out, since `.ci/run` has just run that itself.
"""

import shutil
import subprocess
import tempfile
from functools import partial
from pathlib import Path

from .pages import MANUAL, ROOT, blocks
from .shell import opened_shell, run_block


def copy_project(folder):
    """What a clone would have if all the present work were committed."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, encoding="utf-8").split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)


def run_aloud(shell, command):
    print(f"$ {command}", flush=True)
    code, output = shell.run(command)
    print(output, flush=True)
    return code, output


def main():
    installing = [block for page in MANUAL for block in blocks(page) if block.installs]
    installing = [block for block in installing if block.code != "make test\n"]
    with tempfile.TemporaryDirectory() as scratch:
        clone = Path(scratch, "optcheck")
        copy_project(clone)
        with opened_shell(clone, clone / ".venv" / "bin") as shell:
            for block in installing:
                run_block(block, partial(run_aloud, shell))


if __name__ == "__main__":
    main()
