"""The index, and putting every page in its place."""

import platform
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import numpy as np

from oracles import Outcome

from ... import atomic
from ...errors import InputError
from ...reporting import markdown as md
from ..data.files import FAMILY as DATA
from ..findings import Findings
from . import family_page, plot, words

_PACKAGES = (
    "optcheck",
    "numpy",
    "scipy",
    "cvxpy",
    "clarabel",
    "highspy",
    "hypothesis",
    "matplotlib",
)
_TITLE = "# Verification of the reference solvers"
_OTHER_REPORTS = {
    "labs/": "The labs' experiments, from `optcheck study`",
    "detection.md": "Which check catches which fault",
    "mutation.md": "The suites on mechanically spoiled solvers",
    "certificates.md": "The certificates, on right and wrong answers to changed problems",
    "peers.md": "The same checks on scipy, cvxpy and scikit-learn",
    "speed.md": "Time and memory, beside the peers",
    "netlib.md": "Linear programs of real size, beside HiGHS",
}
_LEGEND = """\
## Reading the pages

A check is one property on one instance. It is *inconclusive* when rounding decides it, or when the
run offers nothing to judge; that is neither a pass nor a failure. *Worst against its limit* is the
measure that used the largest share of its limit, and is empty for a plain yes or no. *Advice* marks
a probe beyond a solver's contract.

A peer *agrees* if it finds the same status and value. Its answer must first pass the
certificate; otherwise the *peer failed*, which says nothing about ours.
A peer that *disagrees* fails the run."""


def open_folder(out: Path, families: Sequence[str]) -> atomic.Folder:
    """Refuses a folder in which the report would overwrite somebody's own file."""
    (out / "verify").mkdir(parents=True, exist_ok=True)
    folder = atomic.Folder(out, part="verify")
    pages = [f"verify/{name}{suffix}" for name in families for suffix in (".md", ".png")]
    if (index := out / "README.md").is_file():
        if not index.read_bytes().startswith(_TITLE.encode()):
            raise InputError(index, "is not a report of ours; choose another --out")
        folder.adopt(["README.md", *pages, f"verify/{DATA.name}.md", f"verify/{DATA.name}.png"])
    folder.require_free(pages)
    return folder


def write(findings: Sequence[Findings], folder: atomic.Folder, seed: int) -> Path:
    """Write the pages, and return the path of the index."""
    footer = _footer(seed, any(found.family.name == DATA.name for found in findings))
    with folder:
        for found in findings:
            stem = f"verify/{found.family.name}"
            dots = [d for t in found.trials for d in t.dots if np.isfinite(d.condition + d.error)]
            if dots:
                with folder.replacing(f"{stem}.png") as image:
                    plot.draw(found.family.plot, dots, image)
            folder.write(f"{stem}.md", family_page.page(found, bool(dots), footer))
        folder.write("README.md", _index(findings, folder.path, footer))
    return folder.path / "README.md"


def _index(findings: Sequence[Findings], out: Path, footer: str) -> str:
    headers = ["Family", "Result", "Checks held", "Inconclusive"]
    headers += [f"{peer}: agrees / disagrees / failed" for peer in words.PEERS]
    others = [
        f"- [{name}]({name}): {what}."
        for name, what in _OTHER_REPORTS.items()
        if (out / name).exists()
    ]
    return md.page(
        _TITLE,
        f"**{md.text(words.verdict(findings))}**",
        md.table(headers, map(_row, findings)),
        _LEGEND,
        "## Other reports\n\n" + "\n".join(others) if others else None,
        footer,
    )


def _row(found: Findings) -> list[object]:
    return [
        f"[{found.family.title}](verify/{found.family.name}.md)",
        "**failed**" if found.failed else "incomplete" if found.refused else "passed",
        found.count(Outcome.PASSED),
        found.count(Outcome.INCONCLUSIVE),
        *(" / ".join(map(str, words.agreement(found.trials, peer))) for peer in words.PEERS),
    ]


def _footer(seed: int, with_data: bool) -> str:
    versions = ", ".join(f"{name} {version(name)}" for name in _PACKAGES)
    return md.page(
        "## How this page was made",
        md.code(f"optcheck verify --seed {seed}" + " --data DIR" * with_data),
        "DIR holds the files named on the page of problem files. " * with_data
        + f"Seed {seed}; Python {platform.python_version()}, {versions}.",
    )
