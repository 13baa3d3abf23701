"""The time and memory of Gradescope bundles, as docs/gradescope.md gives them. Linux only.

    python -m benchmarks.gradescope [WORD]

Each bundle is run as Gradescope runs it. Memory is the largest sum of the proportional set sizes
(PSS) of all its processes, in which a shared page is counted once. WORD selects rows.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[1]
SPECIMENS, LABS = ROOT / "tests/specimens", ROOT / "examples/labs"
PYTHON = "import os, time\nimport numpy as np\ndef gradient_descent(f, grad, x0, tol, max_iter):\n"
OCTAVE = "function [x, status] = gradient_descent(f, grad, x0, tol, max_iter)\n"
HOARD = "    kept = []\n    while True: kept.append(np.ones(10**6))\n"
SHARED_OUT = """\
    for _ in range(3): os.fork()
    kept = np.ones(40 * 10**6)
    time.sleep(60)
"""
GREEDY = {
    "an endless loop": ("a.py", PYTHON + "    while True: pass\n"),
    "an endless loop in Octave": ("a.m", OCTAVE + "while true, end\n"),
    "a list that grows for ever": ("a.py", PYTHON + HOARD),
    "eight processes of 305 MB": ("a.py", PYTHON + SHARED_OUT),
    "answers of 4 MB": ("a.py", PYTHON + "    return np.ones(500_000)\n"),
    "a cell that grows in Octave": ("a.m", OCTAVE + "c = {}; while 1, c{end+1} = rand(999); end\n"),
    "one matrix of 620 MB in Octave": ("a.m", OCTAVE + "x = rand(9000); while true, end\n"),
}


def cases():
    """The row's name, the assignment, and the submission's file with its text."""
    for folder in sorted(path for path in SPECIMENS.iterdir() if (path / "faults.toml").exists()):
        yield folder.name, folder.name, "a.py", min(folder.glob("*.py")).read_text("utf-8")
    for lab in sorted(LABS.iterdir()):
        text = (lab / "solution.py").read_text("utf-8")
        yield f"lab {lab.name}", str(lab / "assignment.toml"), "a.py", text
    text = (ROOT / "examples/octave/gradient_descent.m").read_text("utf-8")
    yield "gradient-descent in Octave", "gradient-descent", "a.m", text
    for name, (file, text) in GREEDY.items():
        yield name, "gradient-descent", file, text


def unpacked(assignment, root):
    build = [sys.executable, "-m", "optcheck", "gradescope", assignment, "--no-octave"]
    subprocess.run([*build, "--out", root / "a.zip"], check=True, stdout=subprocess.DEVNULL)
    with zipfile.ZipFile(root / "a.zip") as archive:
        archive.extractall(root / "source")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"AUTOGRADER_ROOT": str(root), "PATH": path}
    subprocess.run(["bash", root / "source/setup.sh"], env=environment, check=True)
    return environment


def measured(root, environment):
    """Peak megabytes, and the CPU seconds of every process that was seen."""
    script = ["bash", root / "source/run_autograder"]
    top = psutil.Popen(script, env=environment, stdout=subprocess.DEVNULL)
    peak, seconds = 0, {}
    while top.poll() is None:
        total = 0
        with suppress(psutil.Error):
            for process in (top, *top.children(recursive=True)):
                with suppress(psutil.Error):
                    total += process.memory_full_info().pss
                    seconds[process] = sum(process.cpu_times()[:2])
        peak = max(peak, total)
        time.sleep(0.01)
    return peak >> 20, sum(seconds.values())


def main(word=""):
    print("| Submission | Score | Peak MB | CPU seconds |\n|---|---|---|---|")
    for name, assignment, file, text in (case for case in cases() if word in case[0]):
        with tempfile.TemporaryDirectory() as folder:
            root = Path(folder)
            (root / "submission").mkdir()
            (root / "submission" / file).write_text(text, "utf-8")
            peak, seconds = measured(root, unpacked(assignment, root))
            found = json.loads((root / "results/results.json").read_bytes())
        score = "not graded" if found["extra_data"]["ungraded"] else f"{found['score']:g}"
        print(f"| {name} | {score} | {peak} | {seconds:.0f} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
